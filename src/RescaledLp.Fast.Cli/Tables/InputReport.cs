using System.Text.Json;

namespace RescaledLp.Fast.Cli;

/// <summary>How a file was read: its size, and every line or column that was not taken as data.</summary>
/// <param name="SourceName">The file.</param>
/// <param name="Format">The format in words.</param>
/// <param name="Rows">The data rows.</param>
/// <param name="Columns">The columns of numbers, without the label and the ignored ones.</param>
/// <param name="Notes">Sentences on titles, the header, comments, columns and classes.</param>
internal sealed record InputReport(string SourceName, string Format, int Rows, int Columns, IReadOnlyList<string> Notes)
{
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
