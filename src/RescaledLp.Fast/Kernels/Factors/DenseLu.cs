using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Kernels.Factors;

/// <summary>LU with partial pivoting, in place. Its solves are backward stable both ways, which those of an explicit inverse are not.</summary>
internal static class DenseLu<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Writes L below the diagonal, U on and above it, and the row that each step swapped in. Returns false if the matrix is singular or time is up.</summary>
    [MethodImpl(Jit.Hot)]
    public static bool TryFactor(in PaddedMatrix<V> matrix, IndexBlock swaps, Budget budget)
    {
        for (int k = 0; k < matrix.Rows; k++)
        {
            int best = k;
            for (int i = k + 1; i < matrix.Rows; i++)
            {
                best = Math.Abs(matrix[i, k]) > Math.Abs(matrix[best, k]) ? i : best;
            }

            Block<V> pivotRow = matrix.Row(k), other = matrix.Row(swaps[k] = best);
            for (int j = 0; j < pivotRow.Length; j += V.Count)
            {
                (pivotRow.At(j), other.At(j)) = (other.At(j), pivotRow.At(j));
            }

            if (pivotRow[k] == 0 || budget.Interrupted())
            {
                return false;
            }

            for (int i = k + 1; i < matrix.Rows; i++)
            {
                Subtract(matrix[i, k] /= pivotRow[k], pivotRow, matrix.Row(i), k + 1, matrix.Rows);
            }
        }

        return true;
    }

    /// <summary>x ← A⁻¹·x.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Solve(in PaddedMatrix<V> factor, IndexBlock swaps, Block<V> x)
    {
        for (int k = 0; k < factor.Rows; k++)
        {
            (x[k], x[swaps[k]]) = (x[swaps[k]], x[k]);
            x[k] -= Dot(factor.Row(k), x, 0, k);
        }

        for (int k = factor.Rows - 1; k >= 0; k--)
        {
            x[k] = (x[k] - Dot(factor.Row(k), x, k + 1, factor.Rows)) / factor[k, k];
        }
    }

    /// <summary>y ← y·A⁻¹.</summary>
    [MethodImpl(Jit.Hot)]
    public static void SolveTransposed(in PaddedMatrix<V> factor, IndexBlock swaps, Block<V> y)
    {
        for (int k = 0; k < factor.Rows; k++)
        {
            Subtract(y[k] /= factor[k, k], factor.Row(k), y, k + 1, factor.Rows);
        }

        for (int k = factor.Rows - 1; k >= 0; k--)
        {
            Subtract(y[k], factor.Row(k), y, 0, k);
            (y[k], y[swaps[k]]) = (y[swaps[k]], y[k]);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Subtract(double share, Block<V> source, Block<V> target, int first, int end)
    {
        for (int j = first & -V.Count; j < end && share != 0; j += V.Count)
        {
            target.At(j) = V.Select(Between(first, end, j), V.MultiplySubtract(V.All(share), source.At(j), target.At(j)), target.At(j));
        }
    }

    [MethodImpl(Jit.Hot)]
    private static double Dot(Block<V> left, Block<V> right, int first, int end)
    {
        V sum = default;
        for (int j = first & -V.Count; j < end; j += V.Count)
        {
            sum += (left.At(j) * right.At(j)) & Between(first, end, j);
        }

        return V.Sum(sum);
    }

    [MethodImpl(Jit.Inline)]
    private static V Between(int first, int end, int group) => V.Select(Vectors<V>.Before(first, group), default, Vectors<V>.Before(end, group));
}
