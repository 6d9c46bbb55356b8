using RescaledLp.Fast.Formats;

namespace RescaledLp.Fast.Cli;

/// <summary>Reads a table's numbers under one decimal mark: the one given, or else the first that a cell shows.</summary>
internal sealed class CellNumbers(TextSource source, ColumnChoice columns, char? declaredMark)
{
    private readonly char? givenMark = declaredMark;
    private char? mark = declaredMark;
    private (int Line, int Column, string Text) firstMarked;

    /// <summary>Whether some cell's mark cannot be a thousands separator.</summary>
    private bool isCertain = declaredMark is not null;

    public bool HasDecimalCommas => mark == ',';

    /// <summary>The fault of a word in a labelled table's column of numbers.</summary>
    public static string StrayWord(ReadOnlySpan<char> cell, string place, int number) =>
        $"{TextSource.Quote(cell)} in {place} is not a finite number. Mend it, write NA for a missing value, "
        + $"or give --categorical {number} or --ignore {number}.";

    public double Read(ReadOnlySpan<char> cell, int line, int column)
    {
        if (!isCertain && cell.IndexOfAny('.', ',') is >= 0 and int position)
        {
            if (mark is null)
            {
                (mark, firstMarked) = (cell[position], (line, column, cell.ToString()));
            }

            isCertain = !CellText.IsGrouped(cell);
        }

        bool isNumber = givenMark is { } given
            ? CellText.TryParseGrouped(cell, given, out double value)
            : CellText.TryParse(cell, mark ?? '.', out value);
        return isNumber && double.IsFinite(value) ? value : throw Refusal(cell, line, column, isNumber);
    }

    /// <summary>Reads a line of bare numbers without splitting it. False for any other line, which may still be valid.</summary>
    public bool TryReadPlainRow(ReadOnlySpan<char> line, char separator, Span<double> row)
    {
        // No line holds a zero byte, so until the mark is certain only whole numbers pass.
        char decimalMark = isCertain && mark != separator ? mark.GetValueOrDefault() : '\0';
        for (int column = 0; column < row.Length; column++)
        {
            int length = CellText.PlainLength(line, decimalMark, out row[column]);
            if (length == 0 || !double.IsFinite(row[column]) || (length < line.Length && line[length] != separator))
            {
                return false;
            }

            line = line[Math.Min(length + 1, line.Length)..];
        }

        return line.IsEmpty;
    }

    /// <summary>Deals with a table in which every mark is followed by three digits, and so may set off thousands.</summary>
    public void CheckMark(char separator, List<string> notes)
    {
        // Semicolons are what spreadsheets write where the comma is the decimal mark.
        if (isCertain || mark is null || (mark == ',') == (separator == ';'))
        {
            return;
        }

        (int line, int column, string text) = firstMarked;
        if (mark == ',')
        {
            throw source.Error(line, $"the comma of '{text}' in {columns.Describe(column)} may mark decimals or thousands. "
                + "Give --decimal comma or --decimal point.");
        }

        notes.Add($"The point of '{text}' is read as the decimal mark. With --decimal comma it marks thousands.");
    }

    private InputFormatException Refusal(ReadOnlySpan<char> cell, int line, int column, bool isTooLarge)
    {
        string place = columns.Describe(column), found = $"{TextSource.Quote(cell)} in {place}";
        string leaveOut = $"leave the column out with --ignore {column + 1}";
        string cause = CellText.Kind(cell) switch
        {
            _ when isTooLarge => $"{found} is too large for a double. Rescale the column, or {leaveOut}.",
            CellKind.Empty => $"{place} is empty. Fill it in, remove the row, or {leaveOut}.",
            CellKind.Number when givenMark is not null => $"{found} is not a number with the decimal mark '{givenMark}'.",
            CellKind.Number when mark is not null && (firstMarked.Line, firstMarked.Column) != (line, column) =>
                $"{found} is not written like {TextSource.Quote(firstMarked.Text)} on line {firstMarked.Line}. "
                + "Use one decimal mark, or if digits are grouped in thousands, give --decimal point or --decimal comma.",
            CellKind.Number => $"{found} has its digits in groups. Give --decimal point or --decimal comma to read it.",
            _ when columns.Label is not null => StrayWord(cell, place, column + 1),
            _ => $"{found} is not a finite number. Mend it, remove the row, or {leaveOut}.",
        };
        return source.Error(line, cause);
    }
}
