namespace RescaledLp.Fast.Families;

/// <summary>Checks the answers to Ax &gt; 0 in exact arithmetic, with none of the library's own checking code.</summary>
public static class ExactConeProofs
{
    /// <summary>Whether every row has a positive product with <paramref name="x"/>.</summary>
    public static bool IsInside(MatrixView matrix, ReadOnlySpan<double> x)
    {
        for (int i = 0; i < matrix.Rows; i++)
        {
            ReadOnlySpan<double> row = Stored(matrix, i, out ReadOnlySpan<int> columns);
            Dyadic activity = 0;
            for (int k = 0; k < row.Length; k++)
            {
                activity += (Dyadic)row[k] * x[matrix.IsSparse ? columns[k] : k];
            }

            if (activity.Sign <= 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether λ ≥ 0, λ ≠ 0 and ‖Σλᵢ Aᵢ‖ ≤ tolerance · Σλᵢ‖Aᵢ‖. The norms on the right are rounded down.</summary>
    public static bool ProvesEmpty(MatrixView matrix, ReadOnlySpan<double> certificate, double tolerance = 1e-12)
    {
        if (certificate.Length != matrix.Rows || !certificate.ContainsAnyExcept(0) || certificate.ToArray().Any(weight => weight < 0))
        {
            return false;
        }

        var combination = new Dyadic[matrix.Columns];
        Dyadic allowed = 0;
        for (int i = 0; i < matrix.Rows; i++)
        {
            ReadOnlySpan<double> row = Stored(matrix, i, out ReadOnlySpan<int> columns);
            Dyadic weight = certificate[i];
            allowed += tolerance * weight * Dyadic.Dot(row, row).SquareRootFromBelow();
            for (int k = 0; k < row.Length; k++)
            {
                combination[matrix.IsSparse ? columns[k] : k] += weight * row[k];
            }
        }

        return combination.Aggregate(allowed * allowed, (left, entry) => left - (entry * entry)).Sign >= 0;
    }

    private static ReadOnlySpan<double> Stored(MatrixView matrix, int row, out ReadOnlySpan<int> columns)
    {
        columns = default;
        return matrix.IsSparse ? matrix.SparseRow(row, out columns) : matrix.Row(row);
    }
}
