using RescaledLp.Fast.Formats;

namespace RescaledLp.Fast.Cli;

/// <summary>Finds a table's header, and the line at which its data starts, among its first lines.</summary>
/// <param name="source">The file, for messages.</param>
/// <param name="all">The lines that are not empty.</param>
/// <param name="isNumeric">For each column, whether most of its cells are numbers.</param>
/// <param name="hasHeader">What --header says.</param>
/// <param name="mayHoldText">Whether rows may hold words and gaps, as labelled ones may.</param>
internal sealed class HeaderSearch(TextSource source, List<SampleLine> all, bool[] isNumeric, bool? hasHeader, bool mayHoldText)
{
    private int Width => isNumeric.Length;

    /// <summary>For rows with numbers: the header has words where they have numbers.</summary>
    public (SampleLine? Header, int DataStart) AmongNumbers()
    {
        // A line with words and numbers, such as "Survey 2024", is a title only above a header. Elsewhere it may be a spoilt row.
        List<SampleLine> leading = [.. all.TakeWhile(line => IsNames(line) || MayBeTitle(line))];
        int lastNames = hasHeader == false ? -1 : leading.FindLastIndex(IsNames);
        int start = all.FindIndex(lastNames + 1, line =>
            line.Has(CellKind.Number) || line.Width == Width || !MayBeTitle(line) || (lastNames >= 0 && IsRowWithGaps(line)));
        start = start < 0 ? all.Count : start;
        return all.Take(start).Where(IsNames).Reverse().MaxBy(DistinctNames) is { } header ? (header, start)
            : IsShortHeader(start - 1) ? (all[start - 1], start)
            : IsShortHeader(start) || IsCountingHeader(start) ? (all[start], start + 1)
            : (null, start);
    }

    /// <summary>For rows of words: categories come again further down their columns, and names do not.</summary>
    public (SampleLine? Header, int DataStart) AmongWords(int cellCount)
    {
        int start = all.FindIndex(line => line.Cells.Count == cellCount && line.Width > 1);
        if (IsShortHeader(start - 1))
        {
            return (all[start - 1], start);
        }

        int repeated = RepeatedCells(all[start]);
        if (hasHeader is null && repeated > 0 && 2 * repeated < Width)
        {
            throw source.Error(all[start].Number, "some cells of this line come again below it and most do not, so it may be a header or a row. "
                + "Give --header yes or --header no.");
        }

        return hasHeader ?? repeated == 0 ? (all[start], start + 1) : (null, start);
    }

    // A row of missing values with a label, such as ?,?,yes, has no numbers either. Where the only numbers are row names, no word is among them.
    public bool IsNames(SampleLine line) => line.Width == Width && !line.Has(CellKind.Number) && (HasWordAmongNumbers(line)
        || (mayHoldText && line == all.Find(first => first.Width == Width) && line[0] == CellKind.Empty && RepeatedCells(line) == 0
            && Enumerable.Range(1, Width - 1).All(k => line[k] == CellKind.Word)));

    // Of several lines that could be the header, a row of units or of group names has gaps, repeats or brackets.
    private static int DistinctNames(SampleLine line) => Enumerable.Range(0, line.Width)
        .Where(k => line[k] == CellKind.Word && line.Cells[k][0] is not ('(' or '[')).Select(k => line.Cells[k].ToString()).Distinct().Count();

    private bool IsShortHeader(int index) => hasHeader != false && index >= 0 && index + 1 < all.Count
        && RowNames.AreAnnouncedBy(all[index], all[(index + 1)..], Width);

    /// <summary>The header 0,1,2 of pandas is certain after the empty name of its index, or above a column of words.</summary>
    private bool IsCountingHeader(int index) => hasHeader is null && index + 1 < all.Count && all[index] is var line && line.Width == Width
        && (((line.Cells[0].IsEmpty || RowNames.IsTheirName(line.Cells[0])) && line.CountsColumns(1))
            || (line.CountsColumns(0) && Enumerable.Range(0, Width).Any(k => all.Skip(index + 1).All(row => row[k] == CellKind.Word))));

    private bool IsRowWithGaps(SampleLine line) => mayHoldText && line.Cells.Count >= Width && !HasWordAmongNumbers(line);

    private bool MayBeTitle(SampleLine line) =>
        line.Width == Width ? HasWordAmongNumbers(line) : line.Has(CellKind.Word) || (line.Width == 1 && !line.Has(CellKind.Number));

    private bool HasWordAmongNumbers(SampleLine line) => Enumerable.Range(0, Width).Any(k => isNumeric[k] && line[k] == CellKind.Word);

    private int RepeatedCells(SampleLine line) => Enumerable.Range(0, Width).Count(
        k => line[k] != CellKind.Empty && all.Exists(row => row.Number > line.Number && row.Cells[k].SequenceEqual(line.Cells[k])));
}
