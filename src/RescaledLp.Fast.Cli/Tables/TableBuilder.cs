using RescaledLp.Fast.Formats;

namespace RescaledLp.Fast.Cli;

/// <summary>Turns rows of cells into a matrix and, where there is a label, into <paramref name="labels"/>.</summary>
internal sealed class TableBuilder(TextSource source, ColumnChoice columns, CellNumbers numbers, ClassLabels? labels)
{
    private readonly ValueQueue values = new();
    private readonly double[] row = new double[columns.Features.Length];
    private readonly string labelPlace = columns.Label is { } label ? columns.Describe(label) : "";

    public int Rows { get; private set; }

    /// <summary>The short way for a table that has nothing but numbers. False if the line must be split into cells.</summary>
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

        if (columns.Label is { } label)
        {
            labels?.Add(cells[label], line, labelPlace);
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
