using RescaledLp.Fast.Formats;

namespace RescaledLp.Fast.Cli;

/// <summary>A table's separator and width, and which of its first lines are titles, the header and data.</summary>
internal sealed class TableLayout
{
    private const int MaxTitlesQuoted = 5;

    private readonly bool[] isNumeric;

    public TableLayout(TextSource source, TableLines lines, TableSettings settings)
    {
        char? declared = lines.Sample is [var first, ..] ? Separators.Declared(first.Text) : null;
        List<(int Number, string Text)> sample = [.. lines.Sample.Skip(declared is null ? 0 : 1)];
        Separator = settings.Separator ?? declared ?? Separators.Guess(sample.Select(line => line.Text), settings.DecimalMark);
        IsSeparatorGuessed = settings.Separator is null && declared is null;
        List<SampleLine> all = [.. sample.Select(line => new SampleLine(line.Number, line.Text, Separator)).Where(line => line.Width > 0)];
        List<SampleLine> numbered = all.FindAll(line => line.Has(CellKind.Number));
        if (numbered.Count == 0)
        {
            throw all is [.., SampleLine last]
                ? source.Error(last.Number, $"no cell up to here is a number; this line is {TextSource.Quote(last.Text)}. "
                    + "Mend the cells, or give --separator or --skip-lines.")
                : source.Error(0, "there are no rows: the input is empty, or holds only comments.");
        }

        Width = CommonWidth(all, numbered);
        MatrixLimits.Check(source, numbered[0].Number, 1, Width - 1);
        isNumeric = [.. Enumerable.Range(0, Width).Select(k => 2 * numbered.Count(line => line[k] == CellKind.Number) >= numbered.Count)];

        // A line with words and numbers, such as "Survey 2024", is a title only above a header. Elsewhere it may be a spoilt row.
        List<SampleLine> leading = [.. all.TakeWhile(line => IsNames(line) || MayBeTitle(line))];
        int lastNames = settings.HasHeader == false ? -1 : leading.FindLastIndex(IsNames);
        int dataStart = all.FindIndex(lastNames + 1, line => line.Has(CellKind.Number) || line.Width == Width || !MayBeTitle(line));
        dataStart = dataStart < 0 ? all.Count : dataStart;
        Header = all.Take(dataStart).Where(IsNames).Reverse().MaxBy(DistinctNames) ?? CommentAsHeader(lines, settings);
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

    /// <summary>The data rows of the sample.</summary>
    public IReadOnlyList<SampleLine> Rows { get; }

    public int FirstDataLine { get; }

    /// <summary>One name a column, empty where there is none.</summary>
    public string[] Names() => [.. Enumerable.Range(0, Width).Select(column => Header?.Cells[column].ToString() ?? "")];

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
    private static int CommonWidth(List<SampleLine> all, List<SampleLine> numbered)
    {
        HashSet<int> wordCounts = [.. all.Except(numbered).Select(line => line.Cells.Count)];
        int count = numbered.CountBy(line => line.Cells.Count).MaxBy(tally => (tally.Value, wordCounts.Contains(tally.Key))).Key;
        return all.Where(line => line.Cells.Count == count).Max(line => line.Width);
    }

    // Of several lines that could be the header, a row of units or of group names has gaps, repeats or brackets.
    private static int DistinctNames(SampleLine line) => Enumerable.Range(0, line.Width)
        .Where(k => line[k] == CellKind.Word && line.Cells[k][0] is not ('(' or '[')).Select(k => line.Cells[k].ToString()).Distinct().Count();

    // A row of missing values with a label, such as ?,?,yes, has no numbers either. A header has a word where the rows have numbers.
    private bool IsNames(SampleLine line) => line.Width == Width && !line.Has(CellKind.Number) && HasWordAmongNumbers(line);

    private bool MayBeTitle(SampleLine line) =>
        line.Width == Width ? HasWordAmongNumbers(line) : line.Has(CellKind.Word) || (line.Width == 1 && !line.Has(CellKind.Number));

    private bool HasWordAmongNumbers(SampleLine line) => Enumerable.Range(0, Width).Any(k => isNumeric[k] && line[k] == CellKind.Word);

    // NumPy writes its header as a comment. Between spaces, any remark of the right length would pass for one.
    private SampleLine? CommentAsHeader(TableLines lines, TableSettings settings)
    {
        if (lines.OpeningComment is not (int number, string text) || !(settings.HasHeader ?? Separator != ' '))
        {
            return null;
        }

        // In %fat,age the sign is part of a name.
        var line = new SampleLine(number, text is ['%', not ' ', ..] ? text : text.TrimStart(' ', '#', '%', '/'), Separator);
        return IsNames(line) ? line : null;
    }
}
