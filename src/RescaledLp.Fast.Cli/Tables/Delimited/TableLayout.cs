using RescaledLp.Fast.Formats;

namespace RescaledLp.Fast.Cli;

/// <summary>A table's separator and width, and which of its first lines are titles, the header and data.</summary>
internal sealed class TableLayout
{
    private const int MaxTitlesQuoted = 5;

    public TableLayout(TextSource source, TableLines lines, TableSettings settings, bool mayHoldText)
    {
        char? declared = lines.Sample is [var first, ..] ? Separators.Declared(first.Text) : null;
        List<(int Number, string Text)> sample = [.. lines.Sample.Skip(declared is null ? 0 : 1)];
        Separator = settings.Separator ?? declared ?? Separators.Guess(sample.ConvertAll(line => line.Text), settings.DecimalMark);
        IsSeparatorGuessed = settings.Separator is null && declared is null;
        List<SampleLine> all = [.. sample.Select(line => new SampleLine(line.Number, line.Text, Separator)).Where(line => line.Width > 0)];
        List<SampleLine>? wordRows = mayHoldText ? RowsOfWords(all) : null;
        List<SampleLine> typical = wordRows ?? all.FindAll(line => line.Has(CellKind.Number));
        if (typical.Count == 0)
        {
            throw all is [.., SampleLine last]
                ? source.Error(last.Number, $"no cell up to here is a number; this line is {TextSource.Quote(last.Text)}. "
                    + "Mend the cells, or give --separator or --skip-lines.")
                : source.Error(0, "there are no rows: the input is empty, or holds only comments.");
        }

        Width = CommonWidth(all, typical);
        MatrixLimits.Check(source, typical[0].Number, 1, Width - 1);
        bool[] isNumeric = [.. Enumerable.Range(0, Width).Select(k => HoldsNumbers(typical, k))];
        var search = new HeaderSearch(source, all, isNumeric, settings.HasHeader, mayHoldText);
        (Header, int dataStart) = wordRows is null ? search.AmongNumbers() : search.AmongWords(wordRows[0].Cells.Count);
        Header ??= CommentAsHeader(lines, settings) is { } comment && search.IsNames(comment) ? comment : null;
        HasShortHeader = Header?.Width == Width - 1 && Header.Cells.Count < typical[^1].Cells.Count;
        if (Header is null && settings.HasHeader == true)
        {
            if (dataStart > 0 && all[dataStart - 1] is { Width: > 1 } above && Math.Abs(above.Width - Width) == 1)
            {
                throw source.Error(above.Number, $"there are {above.Width} names for {Width} columns. Mend the header, or give --skip-lines.");
            }

            Header = all[dataStart++];
        }

        Titles = [.. all.Take(dataStart).Where(line => line != Header)];
        Rows = all[dataStart..];
        FirstDataLine = Rows.Count > 0 ? Rows[0].Number : all[^1].Number + 1;
    }

    public char Separator { get; }

    public bool IsSeparatorGuessed { get; }

    public int Width { get; }

    public IReadOnlyList<SampleLine> Titles { get; }

    public SampleLine? Header { get; }

    /// <summary>Whether the header lacks a name for the first column, as R writes it.</summary>
    public bool HasShortHeader { get; }

    /// <summary>The data rows of the sample.</summary>
    public IReadOnlyList<SampleLine> Rows { get; }

    public int FirstDataLine { get; }

    /// <summary>Whether at least half of a column's cells in these rows are numbers, apart from the missing ones.</summary>
    public static bool HoldsNumbers(IReadOnlyList<SampleLine> rows, int column) =>
        rows.Count(row => row[column] == CellKind.Number) is > 0 and int numbers
        && 2 * numbers >= rows.Count(row => !CellText.IsMissing(row.Cells[column]));

    /// <summary>One name a column, empty where there is none.</summary>
    public string[] Names() => [.. Enumerable.Range(HasShortHeader ? -1 : 0, Width).Select(k => k < 0 ? "" : Header?.Cells[k].ToString() ?? "")];

    public void AddNotes(List<string> notes)
    {
        notes.AddRange(Titles.Take(MaxTitlesQuoted).Select(title => $"Line {title.Number} is taken as a title: {TextSource.Quote(title.Text)}"));
        if (Titles.Count > MaxTitlesQuoted)
        {
            notes.Add($"So are the other lines up to line {Titles[^1].Number}.");
        }

        notes.Add(Header is null ? "There is no header." : $"Line {Header.Number} is taken as the header: {TextSource.Quote(Header.Text)}");
    }

    // Trailing separators count towards a line's shape, but a column belongs to the table only if something is in it.
    private static int CommonWidth(List<SampleLine> all, List<SampleLine> typical)
    {
        HashSet<int> wordCounts = [.. all.Except(typical).Select(line => line.Cells.Count)];
        int count = typical.CountBy(line => line.Cells.Count).MaxBy(tally => (tally.Value, wordCounts.Contains(tally.Key))).Key;
        return all.Where(line => line.Cells.Count == count).Max(line => line.Width);
    }

    /// <summary>The lines of the commonest width, if most of them have no number.</summary>
    private static List<SampleLine>? RowsOfWords(List<SampleLine> all)
    {
        List<SampleLine>? rows = all.Where(line => line.Width > 1).Reverse()
            .GroupBy(line => line.Cells.Count).MaxBy(group => group.Count())?.ToList();
        bool areWords = rows is [SampleLine last, _, ..] && !last.Has(CellKind.Number)
            && 2 * rows.SkipLast(1).Count(line => line.Has(CellKind.Number)) < rows.Count - 1
            && !Enumerable.Range(0, last.Cells.Count).Any(k => HoldsNumbers(rows[..^1], k));
        return areWords ? rows : null;
    }

    // NumPy writes its header as a comment. Between spaces, any remark of the right length would pass for one.
    private SampleLine? CommentAsHeader(TableLines lines, TableSettings settings)
    {
        if (lines.OpeningComment is not (int number, string text) || !(settings.HasHeader ?? Separator != ' '))
        {
            return null;
        }

        // In %fat,age the sign is part of a name.
        return new SampleLine(number, text is ['%', not ' ', ..] ? text : text.TrimStart(' ', '#', '%', '/'), Separator);
    }
}
