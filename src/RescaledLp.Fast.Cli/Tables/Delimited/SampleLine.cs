using System.Globalization;

namespace RescaledLp.Fast.Cli;

/// <summary>One of a table's first lines, split, with the kind of each cell.</summary>
internal sealed class SampleLine
{
    private readonly CellKind[] kinds;

    public SampleLine(int number, string text, char separator)
    {
        (Number, Text) = (number, text);
        Cells = new Cells(separator).Split(text);
        kinds = [.. Enumerable.Range(0, Cells.Width).Select(column => CellText.Kind(Cells[column]))];
    }

    public int Number { get; }

    public string Text { get; }

    public Cells Cells { get; }

    public int Width => Cells.Width;

    public CellKind this[int column] => column < kinds.Length ? kinds[column] : CellKind.Empty;

    public bool StartsQuoted => Text.AsSpan().TrimStart() is ['"', ..];

    /// <summary>Whether the cells from this one on are 0, 1, 2 and so on, which is how pandas names columns that have no names.</summary>
    public bool CountsColumns(int first) => Width > first
        && Enumerable.Range(first, Width - first).All(k => Cells[k].SequenceEqual((k - first).ToString(CultureInfo.InvariantCulture)));

    public bool Has(CellKind kind) => kinds.Contains(kind);
}
