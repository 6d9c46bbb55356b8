namespace RescaledLp.Fast.Cli;

/// <summary>Turns rows of cells into a matrix and, where there is a label, into <paramref name="labels"/>.</summary>
internal sealed class TableBuilder(TextSource source, ColumnChoice columns, CellNumbers numbers, ClassLabels? labels)
{
    private readonly ValueQueue values = new();
    private readonly string labelPlace = columns.Label is { } label ? columns.Describe(label) : "";

    public int Rows { get; private set; }

    public void Add(Cells cells, int line)
    {
        MatrixLimits.Check(source, line, Rows + 1, columns.Features.Length);
        foreach (int column in columns.Features)
        {
            values.Add(numbers.Read(cells[column], line, column));
        }

        if (columns.Label is { } label)
        {
            labels?.Add(cells[label], line, labelPlace);
        }

        Rows++;
    }

    public Table Build(string format, List<string> notes)
    {
        if (Rows == 0)
        {
            throw source.Error("there are no rows below the header.");
        }

        var matrix = new double[Rows, columns.Features.Length];
        values.Take(MatrixView.Flatten(matrix));
        columns.AddNotes(notes);
        return new Table(matrix, columns.FeatureNames(), new InputReport(source.Name, format, Rows, columns.Features.Length, notes));
    }
}
