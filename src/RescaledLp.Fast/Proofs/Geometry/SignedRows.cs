namespace RescaledLp.Fast.Proofs.Geometry;

/// <summary>The rows of a cone in the caller's memory: a plain matrix, or labelled data read as ±(features, 1) without a copy.</summary>
internal readonly ref struct SignedRows(MatrixView matrix, ReadOnlySpan<bool> isPositive = default)
{
    private readonly ReadOnlySpan<bool> isPositive = isPositive;

    public MatrixView Matrix { get; } = matrix;

    /// <summary>Whether rows have signs, and a last column of ones.</summary>
    public bool IsLabelled => !isPositive.IsEmpty;

    public int Rows => Matrix.Rows;

    public int Columns => Matrix.Columns + (IsLabelled ? 1 : 0);

    public double Sign(int row) => IsLabelled && !isPositive[row] ? -1 : 1;

    /// <summary>Writes a row without its sign.</summary>
    public void CopyUnsigned(int row, Span<double> target)
    {
        ReadOnlySpan<double> values = Matrix.StoredRow(row, out ReadOnlySpan<int> columns);
        if (Matrix.IsSparse)
        {
            target[..Matrix.Columns].Clear();
            for (int k = 0; k < values.Length; k++)
            {
                target[columns[k]] = values[k];
            }
        }
        else
        {
            values.CopyTo(target);
        }

        if (IsLabelled)
        {
            target[Matrix.Columns] = 1;
        }
    }
}
