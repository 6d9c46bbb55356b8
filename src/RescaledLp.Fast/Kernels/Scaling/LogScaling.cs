using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Kernels.Scaling;

/// <summary>
/// Curtis and Reid's scaling: the powers of two for rows and columns that bring the logarithms of the non-zero entries nearest
/// to zero, in least squares. Unlike scaling by largest entries, its result does not depend on the units that the matrix came in.
/// It takes several passes, so it is kept for problems that the quick scaling does not settle.
/// </summary>
internal static unsafe class LogScaling<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Sweeps end when no exponent moves by more than this.</summary>
    private const double Settled = 0.05;

    /// <summary>Long chains of sparse rows settle slowly. A large matrix gets the least sweeps, and a small one as many as fit the work.</summary>
    private const int LeastSweeps = 20, SweepWork = 4_000_000;

    /// <summary>Keeps every factor and its reciprocal finite and normal.</summary>
    private const double LargestExponent = 1015;

    /// <summary>Writes the column factors. The last two blocks are scratch space of the same length.</summary>
    [MethodImpl(Jit.Hot)]
    public static void ColumnFactors(MatrixView matrix, Block<V> factors, Block<V> pull, Block<V> counts, Budget budget)
    {
        Block<V> exponents = factors;
        Vectors<V>.Fill(exponents, 0);
        double lowest = 0, highest = 0, moved = double.MaxValue;
        long sweeps = LeastSweeps + (SweepWork / (matrix.IsSparse ? 8 * (matrix.Values.Length + 8L) : (matrix.Rows + 8L) * (matrix.Columns + 8L)));
        for (long sweep = 0; sweep < sweeps && moved > Settled && !budget.Interrupted(); sweep++)
        {
            Vectors<V>.Fill(pull, 0);
            Vectors<V>.Fill(counts, 0);
            (lowest, highest, moved) = (double.MaxValue, double.MinValue, 0);
            for (int i = 0; i < matrix.Rows && ((i & 63) != 63 || !budget.Interrupted()); i++)
            {
                double level = matrix.IsSparse
                    ? PullColumns(matrix.SparseRow(i, out ReadOnlySpan<int> columns), columns, exponents, pull, counts)
                    : PullColumns(matrix.Row(i), exponents, pull, counts);
                (lowest, highest) = (Math.Min(lowest, -level), Math.Max(highest, -level));
            }

            for (int j = 0; j < matrix.Columns; j++)
            {
                double change = pull[j] / Math.Max(1, counts[j]);
                exponents[j] -= change;
                (lowest, highest, moved) = (Math.Min(lowest, -exponents[j]), Math.Max(highest, -exponents[j]), Math.Max(moved, Math.Abs(change)));
            }
        }

        // Any power can move from the rows to the columns. The middle one keeps both furthest from overflow.
        for (int j = 0; j < factors.Length; j++)
        {
            factors[j] = Math.ScaleB(1, (int)Math.Round(Math.Clamp(exponents[j] + ((lowest + highest) / 2), -LargestExponent, LargestExponent)));
        }
    }

    /// <summary>Adds how far each entry of a row lies from the row's mean exponent, and returns that mean.</summary>
    [MethodImpl(Jit.Loop)]
    private static double PullColumns(ReadOnlySpan<double> row, Block<V> exponents, Block<V> pull, Block<V> counts)
    {
        fixed (double* entries = row)
        {
            V sum = default, count = default, one = V.All(1);
            for (int j = 0; j < row.Length; j += V.Count)
            {
                V size = Sizes(entries, j, row.Length), present = V.Greater(size, default);
                sum += (V.Exponent(size) + exponents.At(j)) & present;
                count += one & present;
            }

            double level = V.Sum(sum) / Math.Max(1, V.Sum(count));
            for (int j = 0; j < row.Length; j += V.Count)
            {
                V size = Sizes(entries, j, row.Length), present = V.Greater(size, default);
                pull.At(j) += (V.Exponent(size) + exponents.At(j) - V.All(level)) & present;
                counts.At(j) += one & present;
            }

            return level;
        }
    }

    /// <summary>The same for a sparse row.</summary>
    [MethodImpl(Jit.Hot)]
    private static double PullColumns(ReadOnlySpan<double> row, ReadOnlySpan<int> columns, Span<double> exponents, Span<double> pull, Span<double> counts)
    {
        double sum = 0, count = 0;
        for (int k = 0; k < row.Length; k++)
        {
            (sum, count) = row[k] == 0 ? (sum, count) : (sum + Math.ILogB(row[k]) + exponents[columns[k]], count + 1);
        }

        double level = sum / Math.Max(1, count);
        for (int k = 0; k < row.Length; k++)
        {
            if (row[k] != 0)
            {
                pull[columns[k]] += Math.ILogB(row[k]) + exponents[columns[k]] - level;
                counts[columns[k]]++;
            }
        }

        return level;
    }

    [MethodImpl(Jit.Inline)]
    private static V Sizes(double* row, int first, int length) =>
        V.Abs(first + V.Count <= length ? *(V*)(row + first) : V.LoadFirst(row + first, length - first));
}
