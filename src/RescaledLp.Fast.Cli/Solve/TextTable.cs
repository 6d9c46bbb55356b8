namespace RescaledLp.Fast.Cli;

/// <summary>Cells in aligned columns, for a person. A table is asked for by a flag, so it is never cut short.</summary>
internal static class TextTable
{
    /// <summary>The first <paramref name="wordColumns"/> columns are set to the left, and the numbers after them to the right.</summary>
    public static void Write(Summary summary, string[] headings, IEnumerable<string[]> lines, int wordColumns = 1)
    {
        string[][] all = [headings, .. lines];
        int[] widths = [.. headings.Select((_, column) => all.Max(line => line[column].Length))];
        foreach (string[] line in all)
        {
            summary.Line($"  {string.Join("  ", line.Select((cell, column) => column < wordColumns ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column])))}");
        }
    }
}
