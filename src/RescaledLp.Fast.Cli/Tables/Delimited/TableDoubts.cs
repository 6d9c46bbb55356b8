using System.Globalization;
using RescaledLp.Fast.Formats;

namespace RescaledLp.Fast.Cli;

/// <summary>
/// Looks in a table's first rows for signs that it would read without error and yet not as it was meant.
/// A strong sign is an error that names the flag to settle it; a weak one is a warning or a note.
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

    /// <summary>The columns that hold row names: those without a name that the table starts with, and those that pandas has named.</summary>
    public int[] FindRowNames(ColumnChoice columns)
    {
        string[] names = layout.Names();
        int unnamed = layout.Header is null ? 0 : Array.FindIndex(names, name => name.Length > 0);
        int[] found = [.. columns.Features.Where(k => (k < unnamed || RowNames.IsTheirName(names[k])) && !columns.IsCategorical(k))];
        foreach (int column in found)
        {
            if (column < unnamed && !Rows.All(row => RowNames.MayBeName(row, column)))
            {
                throw source.Error(layout.Header!.Number, $"column {column + 1} has no name, so it may hold row names. "
                    + $"Leave it out with --ignore {column + 1}, or give it a name.");
            }

            notes.Add($"Column {column + 1} is taken as row names.");
            if (!RowNames.AreDistinct(Rows, column))
            {
                source.Warn(layout.Header!.Number, $"column {column + 1} is left out as row names, although it has repeats. Name it to keep it.");
            }
        }

        if (layout is { HasShortHeader: true, Header: { StartsQuoted: false } header } && found is [0, ..] && Rows[0][0] == CellKind.Number)
        {
            source.Warn(header.Number, "this line is one cell short, so it is read as a header, and column 1 as row names. "
                + $"If it is a title, give --skip-lines {header.Number}.");
        }
        else if (found is [] && columns.Features[0] == 0 && Rows.Count >= ConvincingCount && CountsUp(Rows))
        {
            source.Warn(Rows[0].Number, "column 1 counts the rows, and is read as data. --ignore 1 leaves it out.");
        }

        return found;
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

        if (columns.Label is not null && columns.Features[0] == 0 && first[0] == CellKind.Empty && Rows.Count > 2 && RowNames.AreDistinct(Rows, 0)
            && Rows.All(row => RowNames.MayBeName(row, 0)))
        {
            throw source.Error(first.Number, "column 1 is empty, so this line may be a header above row names. Give --header yes or --header no.");
        }

        if (first.Width == layout.Width && first.CountsColumns(0) && (layout.Width > 1 || !Rows.All(row => RowNames.MayBeName(row, 0))))
        {
            source.Warn(first.Number, "this line counts the columns, as a header from pandas does, and is read as data. "
                + "Give --header yes or --header no.");
        }
    }

    private static string Pair(SampleLine row) => TextSource.Quote($"{row.Cells[0]},{row.Cells[1]}");

    private static bool CountsUp(IReadOnlyList<SampleLine> rows) => Enumerable.Range(0, 2).Any(
        start => rows.Index().All(row => row.Item.Cells[0].SequenceEqual((start + row.Index).ToString(CultureInfo.InvariantCulture))));

    private bool PairsUp(SampleLine row) => !row.Text.AsSpan().Trim().ContainsAny(" \t\"") && Enumerable.Range(0, layout.Width).All(
        k => (k % 2 == 0 ? row.Cells[k].TrimStart('-') : row.Cells[k]) is { IsEmpty: false } digits
            && !digits.ContainsAnyExceptInRange('0', '9'));
}
