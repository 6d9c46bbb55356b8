namespace RescaledLp.Fast.Families;

/// <summary>Compressed rows as a caller holds them.</summary>
public sealed record SparseRows(int[] Starts, int[] Indices, double[] Values, int Columns)
{
    public int Count => Starts.Length - 1;

    public MatrixView View => new(Starts, Indices, Values, Columns);

    /// <summary>The rows with their entries in the given order.</summary>
    public static SparseRows Of(IEnumerable<IEnumerable<(int Column, double Value)>> rows, int columns)
    {
        (List<int> starts, List<int> indices, List<double> values) = ([0], [], []);
        foreach (var row in rows)
        {
            foreach ((int column, double value) in row)
            {
                indices.Add(column);
                values.Add(value);
            }

            starts.Add(indices.Count);
        }

        return new([.. starts], [.. indices], [.. values], columns);
    }

    /// <summary>The entries that are not zero.</summary>
    public static SparseRows Of(double[,] matrix) => Of(
        Enumerable.Range(0, matrix.GetLength(0)).Select(i => Enumerable.Range(0, matrix.GetLength(1)).Select(j => (j, matrix[i, j])).Where(entry => entry.Item2 != 0)),
        matrix.GetLength(1));

    public IEnumerable<(int Column, double Value)> Row(int row) =>
        Enumerable.Range(Starts[row], Starts[row + 1] - Starts[row]).Select(entry => (Indices[entry], Values[entry]));

    public IEnumerable<IEnumerable<(int Column, double Value)>> AllRows() => Enumerable.Range(0, Count).Select(Row);

    public double[,] ToDense()
    {
        var matrix = new double[Count, Columns];
        for (int i = 0; i < Count; i++)
        {
            for (int k = Starts[i]; k < Starts[i + 1]; k++)
            {
                matrix[i, Indices[k]] = Values[k];
            }
        }

        return matrix;
    }
}
