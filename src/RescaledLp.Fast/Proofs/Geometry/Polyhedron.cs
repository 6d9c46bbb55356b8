namespace RescaledLp.Fast.Proofs.Geometry;

/// <summary>The caller's Ax ≥ b, in which the marked rows hold with equality. The matrix is dense.</summary>
internal readonly ref struct Polyhedron(MatrixView matrix, ReadOnlySpan<double> lower, ReadOnlySpan<bool> isEquality)
{
    public MatrixView Matrix { get; } = matrix;

    public ReadOnlySpan<double> Lower { get; } = lower;

    public ReadOnlySpan<bool> IsEquality { get; } = isEquality;

    public int Rows => Matrix.Rows;

    public int Columns => Matrix.Columns;

    /// <summary>Whether some equality is not a row of zeros.</summary>
    public bool HasEquality
    {
        get
        {
            for (int i = 0; i < Rows; i++)
            {
                if (IsEquality[i] && !IsZeroRow(i))
                {
                    return true;
                }
            }

            return false;
        }
    }

    public bool IsZeroRow(int row) => !Matrix.Row(row).ContainsAnyExcept(0);

    /// <summary>Aᵢ·x − bᵢ.</summary>
    public ProductSum Slack(int row, ReadOnlySpan<double> x)
    {
        ProductSum slack = ProductSum.Of(Matrix.Row(row), x);
        slack.Add(-1, Lower[row]);
        return slack;
    }

    /// <summary>The same rows, of which those with a positive weight are equalities too.</summary>
    public Polyhedron Tightened(ReadOnlySpan<double> weights)
    {
        bool[] isTight = IsEquality.ToArray();
        for (int i = 0; i < Rows; i++)
        {
            isTight[i] |= weights[i] > 0;
        }

        return new(Matrix, Lower, isTight);
    }
}
