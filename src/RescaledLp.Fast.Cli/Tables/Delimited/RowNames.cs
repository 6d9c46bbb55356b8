using System.Text.RegularExpressions;

namespace RescaledLp.Fast.Cli;

/// <summary>Recognises the names that R and pandas write before each row. They differ on every row, and so would separate any classes.</summary>
internal static partial class RowNames
{
    /// <summary>Whether a header cell is what pandas or readr calls the row names of a file that it has read and written again.</summary>
    public static bool IsTheirName(ReadOnlySpan<char> name) => Reread().IsMatch(name);

    /// <summary>Whether a line is the header of R's write.table, which is one cell short. A title may have that many words too.</summary>
    public static bool AreAnnouncedBy(SampleLine line, IReadOnlyList<SampleLine> rows, int width)
    {
        if (line.Width != width - 1 || line.Cells.Count >= rows[0].Cells.Count || !AreDistinct(rows, 0))
        {
            return false;
        }

        // Above two columns any title is one cell short, so only R's quotes tell.
        bool isQuoted = line.StartsQuoted && rows.All(row => row.StartsQuoted);
        return width == 2 ? isQuoted && !rows[0].Text.TrimEnd().EndsWith('"') && rows.All(row => MayBeName(row, 0))
            : (isQuoted || !line.Has(CellKind.Number)) && rows.All(row => MayBeName(row, 0) && row.Cells[0] is not (['-', ..] or "0"));
    }

    /// <summary>Text, a date or a whole number.</summary>
    public static bool MayBeName(SampleLine row, int column) =>
        row[column] != CellKind.Number || !row.Cells[column].TrimStart('-').ContainsAnyExceptInRange('0', '9');

    public static bool AreDistinct(IReadOnlyList<SampleLine> rows, int column) =>
        rows.DistinctBy(row => row.Cells[column].ToString()).Count() == rows.Count;

    [GeneratedRegex(@"^(?:Unnamed: 0(?:\.[0-9]+)*|\.\.\.1)\z")]
    private static partial Regex Reread();
}
