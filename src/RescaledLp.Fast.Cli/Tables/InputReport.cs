using System.Text.Json;

namespace RescaledLp.Fast.Cli;

/// <summary>How a file was read: its size, and every line or column that was not taken as data.</summary>
/// <param name="SourceName">The file.</param>
/// <param name="Format">The format in words.</param>
/// <param name="Rows">The data rows, with the incomplete ones.</param>
/// <param name="Columns">The columns of numbers, with the indicators and without the label and the ignored ones.</param>
/// <param name="Notes">Sentences on titles, the header, comments, columns and classes.</param>
internal sealed record InputReport(string SourceName, string Format, int Rows, int Columns, IReadOnlyList<string> Notes)
{
    /// <summary>The data rows, counted from 0, that have a missing cell and so no row in the matrix.</summary>
    public IReadOnlyList<int> IncompleteRows { get; init; } = [];

    public IReadOnlyList<Category> Categories { get; init; } = [];

    /// <summary>For each row of the matrix, its place among the data rows, counted from 0.</summary>
    public int[] UsedRows()
    {
        HashSet<int> incomplete = [.. IncompleteRows];
        return [.. Enumerable.Range(0, Rows).Where(row => !incomplete.Contains(row))];
    }

    public void Write(Summary summary)
    {
        summary.Line($"Read {Summary.Count(Rows, "row")} and {Summary.Count(Columns, "column")} of numbers from {SourceName} ({Format}).");
        foreach (string note in Notes)
        {
            summary.Line($"  {note}");
        }
    }

    /// <summary>Writes the key "input".</summary>
    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject("input");
        json.WriteString("format", Format);
        json.WriteNumber("rows", Rows);
        json.WriteNumber("columns", Columns);
        json.WriteStrings("notes", Notes);
        json.WriteEndObject();
    }
}
