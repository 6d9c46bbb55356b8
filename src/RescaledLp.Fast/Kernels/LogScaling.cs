using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Kernels;

/// <summary>
/// Curtis and Reid's scaling: the powers of two for rows and columns that bring the logarithms of the non-zero entries nearest
/// to zero, in least squares. Unlike scaling by largest entries, its result does not depend on the units that the matrix came in.
/// It takes many scalar passes, so it is kept for problems that the quick scaling does not settle.
/// </summary>
internal static class LogScaling
{
    /// <summary>Sweeps end when no exponent moves by more than this.</summary>
    private const double Settled = 0.05;

    /// <summary>Long chains of sparse rows settle slowly, and a rough result serves.</summary>
    private const int MostSweeps = 200;

    /// <summary>Keeps every factor and its reciprocal finite and normal.</summary>
    private const double LargestExponent = 1015;

    /// <summary>Writes the column factors. The spans have one entry a column, and the last two are scratch space.</summary>
    [MethodImpl(Jit.Hot)]
    public static void ColumnFactors(MatrixView matrix, Span<double> factors, Span<double> pull, Span<double> counts, Budget budget)
    {
        Span<double> exponents = factors;
        exponents.Clear();
        double lowest = 0, highest = 0, moved = double.MaxValue;
        for (int sweep = 0; sweep < MostSweeps && moved > Settled; sweep++)
        {
            pull.Clear();
            counts.Clear();
            (lowest, highest, moved) = (double.MaxValue, double.MinValue, 0);
            for (int i = 0; i < matrix.Rows && ((i & 15) != 0 || !budget.Interrupted()); i++)
            {
                double level = PullColumns(matrix.Row(i), exponents, pull, counts);
                (lowest, highest) = (Math.Min(lowest, -level), Math.Max(highest, -level));
            }

            for (int j = 0; j < exponents.Length; j++)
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
    [MethodImpl(Jit.Hot)]
    private static double PullColumns(ReadOnlySpan<double> row, ReadOnlySpan<double> exponents, Span<double> pull, Span<double> counts)
    {
        double sum = 0, count = 0;
        for (int j = 0; j < row.Length; j++)
        {
            if (row[j] != 0)
            {
                sum += Math.ILogB(row[j]) + exponents[j];
                count++;
            }
        }

        double level = sum / Math.Max(1, count);
        for (int j = 0; j < row.Length; j++)
        {
            if (row[j] != 0)
            {
                pull[j] += Math.ILogB(row[j]) + exponents[j] - level;
                counts[j]++;
            }
        }

        return level;
    }
}
