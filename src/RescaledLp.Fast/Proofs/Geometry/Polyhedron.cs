namespace RescaledLp.Fast.Proofs.Geometry;

/// <summary>The caller's Ax ≥ b, in which the marked rows hold with equality. The matrix is dense.</summary>
internal readonly ref struct Polyhedron(MatrixView matrix, ReadOnlySpan<double> lower, ReadOnlySpan<bool> isEquality)
{
    public MatrixView Matrix { get; } = matrix;

    public ReadOnlySpan<double> Lower { get; } = lower;

    public ReadOnlySpan<bool> IsEquality { get; } = isEquality;

    public int Rows => Matrix.Rows;

    public int Columns => Matrix.Columns;

    public bool IsZeroRow(int row) => !Matrix.Row(row).ContainsAnyExcept(0);
}
