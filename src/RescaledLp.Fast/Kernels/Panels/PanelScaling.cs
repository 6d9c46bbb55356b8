using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels.Scaling;

namespace RescaledLp.Fast.Kernels.Panels;

/// <summary>Scales the rows and columns of a <see cref="PanelMatrix{V}"/> by powers of two, which rounds nothing.</summary>
internal static class PanelScaling<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Scaling the rows is enough if they are within 2¹² of each other, and leave no column below 2⁻⁵.</summary>
    private const double LikeRows = 12, LeastColumn = 1.0 / 32;

    /// <summary>Scales and writes the factors. Returns false if an entry is not finite. The scratch space has two vectors for each column.</summary>
    [MethodImpl(Jit.Hot)]
    public static bool TryScale(in PanelMatrix<V> matrix, Block<V> rowFactors, Block<V> columnFactors, Block<V> scratch, Budget budget)
    {
        Block<V> sizes = scratch.Slice(0, matrix.Columns * V.Count);
        Vectors<V>.Fill(sizes, 0);
        Vectors<V>.Fill(columnFactors, 1);
        V zeroOrNaN = default, least = V.All(PowerScaling.Largest), largest = default(V) - least;
        for (int top = 0; top < matrix.Rows && !Interrupted(top, budget); top += V.Count)
        {
            Block<V> panel = matrix.Panel(top);
            V size = default;
            for (int k = 0; k < panel.Length; k += V.Count)
            {
                size = V.Max(size, V.Abs(panel.At(k)));
                zeroOrNaN |= panel.At(k) - panel.At(k);
            }

            V used = V.Greater(size, default), exponent = Clamp(V.Exponent(size)) & used, factor = Vectors<V>.PowerOfTwo(default(V) - exponent);
            (least, largest) = (V.Min(least, V.Select(used, exponent, least)), V.Max(largest, V.Select(used, exponent, largest)));
            rowFactors.At(top) = factor;
            for (int k = 0; k < panel.Length; k += V.Count)
            {
                sizes.At(k) = V.Max(sizes.At(k), V.Abs(panel.At(k) *= factor));
            }
        }

        bool balanced = V.Largest(largest) - Vectors<V>.Least(least) <= LikeRows, finite = V.Sum(zeroOrNaN) == 0;
        for (int k = 0; k < sizes.Length; k += V.Count)
        {
            balanced &= V.Bits(V.Greater(sizes.At(k), V.All(LeastColumn))) != 0;
        }

        if (finite && !balanced && !budget.Interrupted())
        {
            ScaleByLogarithms(matrix, rowFactors, columnFactors, scratch, budget);
        }

        return finite;
    }

    /// <summary>Curtis and Reid's scaling, on top of the rows' present factors.</summary>
    [MethodImpl(Jit.Hot)]
    private static void ScaleByLogarithms(in PanelMatrix<V> matrix, Block<V> rowFactors, Block<V> columnFactors, Block<V> scratch, Budget budget)
    {
        Block<V> exponents = columnFactors, pull = scratch.Slice(0, matrix.Columns * V.Count), counts = scratch.Slice(pull.Length, pull.Length);
        Vectors<V>.Fill(exponents, 0);
        double moved = double.MaxValue;
        for (int sweep = 0; sweep < PowerScaling.MostSweeps && moved > PowerScaling.Settled; sweep++)
        {
            Vectors<V>.Fill(scratch.Slice(0, 2 * pull.Length), 0);
            for (int top = 0; top < matrix.Rows && !Interrupted(top, budget); top += V.Count)
            {
                Block<V> panel = matrix.Panel(top);
                V mean = MeanExponent(panel, exponents);
                for (int k = 0; k < panel.Length; k += V.Count)
                {
                    V size = V.Abs(panel.At(k)), present = V.Greater(size, default);
                    pull.At(k) += (V.Exponent(size) - mean) & present;
                    counts.At(k) += V.All(1) & present;
                }
            }

            moved = 0;
            for (int k = 0; k < matrix.Columns; k++)
            {
                double exponent = -V.Sum(pull.At(k * V.Count)) / Math.Max(1, V.Sum(counts.At(k * V.Count)));
                (moved, exponents[k]) = (Math.Max(moved, Math.Abs(exponent - exponents[k])), exponent);
            }
        }

        for (int k = 0; k < matrix.Columns; k++)
        {
            pull.At(k * V.Count) = Vectors<V>.PowerOfTwo(Clamp(V.All(exponents[k])));
        }

        for (int top = 0; top < matrix.Rows && !Interrupted(top, budget); top += V.Count)
        {
            Block<V> panel = matrix.Panel(top);
            V factor = Vectors<V>.PowerOfTwo(Clamp(V.Exponent(rowFactors.At(top)) - MeanExponent(panel, exponents))), change = factor / rowFactors.At(top);
            rowFactors.At(top) = factor;
            for (int k = 0; k < panel.Length; k += V.Count)
            {
                panel.At(k) *= change * pull.At(k);
            }
        }

        for (int k = 0; k < exponents.Length; k += V.Count)
        {
            columnFactors.At(k) = Vectors<V>.PowerOfTwo(Clamp(exponents.At(k)));
        }
    }

    [MethodImpl(Jit.Inline)]
    private static V MeanExponent(Block<V> panel, Block<V> columnExponents)
    {
        V sum = default, count = default;
        for (int k = 0; k * V.Count < panel.Length; k++)
        {
            V size = V.Abs(panel.At(k * V.Count)), present = V.Greater(size, default);
            sum += (V.Exponent(size) + V.All(columnExponents[k])) & present;
            count += V.All(1) & present;
        }

        return sum / V.Max(count, V.All(1));
    }

    [MethodImpl(Jit.Inline)]
    private static V Clamp(V exponent) => V.Max(V.All(-PowerScaling.Largest), V.Min(V.All(PowerScaling.Largest), exponent));

    [MethodImpl(Jit.Inline)]
    private static bool Interrupted(int row, Budget budget) => (row & 255) == 128 && budget.Interrupted();
}
