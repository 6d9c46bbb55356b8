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

    public bool Has(CellKind kind) => kinds.Contains(kind);
}
