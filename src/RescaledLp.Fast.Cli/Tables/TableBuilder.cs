using RescaledLp.Fast.Formats;

namespace RescaledLp.Fast.Cli;

/// <summary>Turns rows of cells into a matrix, in which every cell must be a number.</summary>
internal sealed class TableBuilder(TextSource source, ColumnChoice columns, CellNumbers numbers) : IRowSink
{
    private readonly ValueQueue values = new();
    private readonly double[] row = new double[columns.Features.Length];

    public int Rows { get; private set; }

    public bool TryAddPlain(ReadOnlySpan<char> text, char separator, int line)
    {
        if (!columns.AreAllFeatures || !numbers.TryReadPlainRow(text, separator, row))
        {
            return false;
        }

        AddRow(line);
        return true;
    }

    public void Add(Cells cells, int line)
    {
        for (int k = 0; k < row.Length; k++)
        {
            row[k] = numbers.Read(cells[columns.Features[k]], line, columns.Features[k]);
        }

        AddRow(line);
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

    private void AddRow(int line)
    {
        MatrixLimits.Check(source, line, ++Rows, row.Length);
        foreach (double value in row)
        {
            values.Add(value);
        }
    }
}
