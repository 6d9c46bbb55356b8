using System.Globalization;
using RescaledLp.Fast.Formats;

namespace RescaledLp.Fast.Cli;

/// <summary>
/// Looks in a table's first rows for signs that it would read without error and yet not as it was meant.
/// A strong sign is an error that names the flag to settle it; a weak one is a note.
/// </summary>
internal sealed class TableDoubts(TextSource source, TableLayout layout, TableSettings settings, List<string> notes)
{
    // Fewer numbers than this count up by chance.
    private const int ConvincingCount = 5;

    private IReadOnlyList<SampleLine> Rows => layout.Rows;

    /// <summary>With commas between whole numbers, 1,5 may be one number.</summary>
    public void CheckDecimalCommas()
    {
        if (layout is not { Separator: ',', IsSeparatorGuessed: true, Rows: [SampleLine first, ..] } || settings.DecimalMark == '.'
            || layout.Width % 2 != 0 || !Rows.All(PairsUp))
        {
            return;
        }

        bool namesPairs = layout is { Header: null, Titles: [.., SampleLine title] }
            && 2 * title.Cells.Count == layout.Width && (title.Width > 1 || !title.Cells[0].Contains(' '));
        SampleLine? odd = layout.Width == 2 ? Rows.FirstOrDefault(row => row.Cells[0] is "-0" || row.Cells[1] is ['0', _, ..]) : null;
        if (namesPairs || odd is not null)
        {
            SampleLine row = odd ?? first;
            string way = layout.Width == 2 ? "--decimal comma for one" : "the file another separator for one";
            throw source.Error(row.Number, $"{Pair(row)} in column 1 may be two cells or one number. Give --separator comma for two, or {way}.");
        }

        if (layout is { Width: 2, Header: null })
        {
            notes.Add($"{Pair(first)} is read as two cells. With --decimal comma it is one number.");
        }
    }

    /// <summary>Whether the first column is the unnamed row index that pandas and R write.</summary>
    public bool HasRowIndex(ColumnChoice columns)
    {
        if (columns.Features is not [0, ..] || Rows is not [SampleLine first, ..] || first[0] != CellKind.Number)
        {
            return false;
        }

        bool counts = CountsUp(Rows.Select(row => row.Cells[0].ToString()));
        if (layout.Header is { } header && header[0] == CellKind.Empty)
        {
            return counts ? true : throw source.Error(
                header.Number, "column 1 has no name, so it may hold row numbers. Leave it out with --ignore 1, or give it a name.");
        }

        if (counts && Rows.Count >= ConvincingCount)
        {
            notes.Add("Column 1 counts the rows, and is read as data. --ignore 1 leaves it out.");
        }

        return false;
    }

    /// <summary>A header such as id,2019,2020 has numbers wherever the rows must have them.</summary>
    public void CheckFirstRow(ColumnChoice columns)
    {
        if (layout.Header is not null || settings.HasHeader is not null || Rows is not [SampleLine first, _, ..])
        {
            return;
        }

        foreach (int column in Enumerable.Range(0, layout.Width).Except(columns.Features).Where(k => first[k] == CellKind.Word))
        {
            Dictionary<string, int> below = Rows.Skip(1).CountBy(row => row.Cells[column].ToString()).ToDictionary();
            bool isLoneClass = column == columns.Label
                && below.Count > 1 && below.Values.Min() > 1 && !below.ContainsKey($"{first.Cells[column]}");
            if (isLoneClass || Rows.Skip(1).All(row => row[column] == CellKind.Number))
            {
                throw source.Error(first.Number, $"{TextSource.Quote(first.Cells[column])} in column {column + 1} is unlike the cells below it, "
                    + "so this line may be a header. Give --header yes or --header no.");
            }
        }

        if (layout.Width > 2 && first.Cells[0] is "0" && CountsUp(Enumerable.Range(0, layout.Width).Select(k => first.Cells[k].ToString())))
        {
            notes.Add($"Line {first.Number} counts the columns, and is read as data. --header yes takes it as the header.");
        }
    }

    private static string Pair(SampleLine row) => TextSource.Quote($"{row.Cells[0]},{row.Cells[1]}");

    private static bool CountsUp(IEnumerable<string> cells) =>
        Enumerable.Range(0, 2).Any(start => cells.Index().All(cell => cell.Item == (start + cell.Index).ToString(CultureInfo.InvariantCulture)));

    private bool PairsUp(SampleLine row) => !row.Text.AsSpan().Trim().ContainsAny(" \t\"") && Enumerable.Range(0, layout.Width).All(
        k => (k % 2 == 0 ? row.Cells[k].TrimStart('-') : row.Cells[k]) is { IsEmpty: false } digits
            && !digits.ContainsAnyExceptInRange('0', '9'));
}
