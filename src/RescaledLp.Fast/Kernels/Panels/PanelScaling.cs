using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels.Scaling;

namespace RescaledLp.Fast.Kernels.Panels;

/// <summary>Scales the rows and columns of a <see cref="PanelMatrix{V}"/> by powers of two, which rounds nothing.</summary>
internal static class PanelScaling<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Scaling the rows is enough if they are within 2¹² of each other, and leave no column below 2⁻⁵.</summary>
    private const double LikeRows = 4096, LeastColumn = 1.0 / 32;

    /// <summary>Rows whose largest entries are within this factor of 1, either way, are left as they are.</summary>
    private const double Mild = 8;

    /// <summary>
    /// Scales, and writes the factors and for each scaled row 1 + its squared length. Returns false if an entry is not finite. The
    /// scratch space has three vectors for each column.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static bool TryScale(in PanelMatrix<V> matrix, Block<V> rowFactors, Block<V> columnFactors, Block<V> squares, Block<V> scratch, Budget budget)
    {
        Vectors<V>.Fill(columnFactors, 1);
        V zeroOrNaN = default, least = V.All(double.MaxValue), largest = default, one = V.All(1);
        for (int top = 0; top < matrix.Rows && !Interrupted(top, budget); top += V.Count)
        {
            Block<V> panel = matrix.Panel(top);
            V square = Measure(panel, out V size), used = V.Greater(size, default), factor = one;
            (least, largest) = (V.Min(least, V.Select(used, size, least)), V.Max(largest, size));
            if (V.Bits(V.Greater(size, V.All(Mild)) | (V.Greater(V.All(1 / Mild), size) & used)) != 0)
            {
                factor = Vectors<V>.PowerOfTwo(default(V) - (Clamp(V.Exponent(size)) & used));
                for (int k = 0; k < panel.Length; k += V.Count)
                {
                    panel.At(k) *= factor;
                }

                square = Measure(panel, out size);

                // The factor's own limit can leave a finite row too long to square.
                zeroOrNaN |= V.Select(V.Greater(square, one + one), size - size, square - square);
            }
            else
            {
                zeroOrNaN |= square - square;
            }

            (rowFactors.At(top), squares.At(top)) = (factor, square);
        }

        bool finite = V.Sum(zeroOrNaN) == 0;
        if (finite && (V.Largest(largest) > LikeRows * Vectors<V>.Least(least) || HasFaintColumn(matrix)) && !budget.Interrupted())
        {
            ScaleByLogarithms(matrix, rowFactors, columnFactors, scratch, budget);
            for (int top = 0; top < matrix.Rows && !Interrupted(top, budget); top += V.Count)
            {
                squares.At(top) = Measure(matrix.Panel(top), out _);
            }
        }

        return finite;
    }

    /// <summary>1 + each row's squared length, and its largest size.</summary>
    [MethodImpl(Jit.Inline)]
    private static V Measure(Block<V> panel, out V size)
    {
        V even = V.All(1), odd = default, largest = default;
        int k = 0;
        for (; k + V.Count < panel.Length; k += 2 * V.Count)
        {
            V first = panel.At(k), second = panel.At(k + V.Count);
            V.Accumulate(ref even, first, first);
            V.Accumulate(ref odd, second, second);
            largest = V.Max(largest, V.Max(V.Abs(first), V.Abs(second)));
        }

        V last = k < panel.Length ? panel.At(k) : default;
        size = V.Max(largest, V.Abs(last));
        return V.MultiplyAdd(last, last, odd) + even;
    }

    /// <summary>Nearly always the first panel tells that a column is not faint.</summary>
    [MethodImpl(Jit.Inline)]
    private static bool HasFaintColumn(in PanelMatrix<V> matrix)
    {
        for (int k = 0; k < matrix.Columns; k++)
        {
            for (int top = 0; V.Bits(V.Greater(V.Abs(matrix.Panel(top).At(k * V.Count)), V.All(LeastColumn))) == 0;)
            {
                if ((top += V.Count) >= matrix.Rows)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Curtis and Reid's scaling, on top of the rows' present factors.</summary>
    [MethodImpl(Jit.Hot)]
    private static void ScaleByLogarithms(in PanelMatrix<V> matrix, Block<V> rowFactors, Block<V> columnFactors, Block<V> scratch, Budget budget)
    {
        Block<V> exponents = columnFactors, pull = scratch.Slice(0, matrix.Columns * V.Count), floors = scratch.Slice(2 * pull.Length, pull.Length);
        Vectors<V>.Fill(floors, 0);
        for (int top = 0; top < matrix.Rows && !Interrupted(top, budget); top += V.Count)
        {
            Block<V> panel = matrix.Panel(top);
            for (int k = 0; k < panel.Length; k += V.Count)
            {
                floors.At(k) = V.Max(floors.At(k), V.Abs(panel.At(k)));
            }
        }

        for (int k = 0; k < pull.Length; k += V.Count)
        {
            floors.At(k) = V.All(PowerScaling.Stray * V.Largest(floors.At(k)));
        }

        V floorShare = default;
        Settle(matrix, exponents, floorShare, scratch, budget);
        if (IsSpoiledByStrays(matrix, exponents, floors, budget))
        {
            Settle(matrix, exponents, floorShare = V.All(1), scratch, budget);
        }

        for (int k = 0; k < matrix.Columns; k++)
        {
            pull.At(k * V.Count) = Vectors<V>.PowerOfTwo(Clamp(V.All(exponents[k])));
        }

        for (int top = 0; top < matrix.Rows && !Interrupted(top, budget); top += V.Count)
        {
            Block<V> panel = matrix.Panel(top);
            V factor = Vectors<V>.PowerOfTwo(Clamp(V.Exponent(rowFactors.At(top)) - MeanExponent(panel, exponents, floorShare, floors))), change = factor / rowFactors.At(top);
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

    /// <summary>Finds the columns' exponents from the entries above a share of their floors.</summary>
    [MethodImpl(Jit.Hot)]
    private static void Settle(in PanelMatrix<V> matrix, Block<V> exponents, V floorShare, Block<V> scratch, Budget budget)
    {
        int length = matrix.Columns * V.Count;
        Block<V> pull = scratch.Slice(0, length), counts = scratch.Slice(length, length), floors = scratch.Slice(2 * length, length);
        Vectors<V>.Fill(exponents, 0);
        double moved = double.MaxValue;
        for (int sweep = 0; sweep < PowerScaling.MostSweeps && moved > PowerScaling.Settled; sweep++)
        {
            Vectors<V>.Fill(scratch.Slice(0, 2 * length), 0);
            for (int top = 0; top < matrix.Rows && !Interrupted(top, budget); top += V.Count)
            {
                Block<V> panel = matrix.Panel(top);
                V mean = MeanExponent(panel, exponents, floorShare, floors);
                for (int k = 0; k < panel.Length; k += V.Count)
                {
                    V size = V.Abs(panel.At(k)), present = V.Greater(size, floorShare * floors.At(k));
                    pull.At(k) += (V.Exponent(size) - mean) & present;
                    counts.At(k) += V.All(1) & present;
                }
            }

            moved = 0;
            for (int k = 0; k < matrix.Columns; k++)
            {
                double exponent = -V.Sum(pull.At(k * V.Count)) / double.MaxNative(1, V.Sum(counts.At(k * V.Count)));
                (moved, exponents[k]) = (double.MaxNative(moved, Math.Abs(exponent - exponents[k])), exponent);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private static bool IsSpoiledByStrays(in PanelMatrix<V> matrix, Block<V> exponents, Block<V> floors, Budget budget)
    {
        V strays = default, uneven = default;
        for (int top = 0; top < matrix.Rows && !Interrupted(top, budget); top += V.Count)
        {
            Block<V> panel = matrix.Panel(top);
            V mean = MeanExponent(panel, exponents, default, floors);
            for (int k = 0; k < matrix.Columns; k++)
            {
                V size = V.Abs(panel.At(k * V.Count)), present = V.Greater(size, default);
                strays |= present & V.Greater(floors.At(k * V.Count), size);
                uneven |= present & V.Greater(V.Abs(V.Exponent(size) + V.All(exponents[k]) - mean), V.All(PowerScaling.Even));
            }
        }

        return V.Bits(strays) != 0 && V.Bits(uneven) != 0;
    }

    [MethodImpl(Jit.Inline)]
    private static V MeanExponent(Block<V> panel, Block<V> columnExponents, V floorShare, Block<V> floors)
    {
        V sum = default, count = default;
        for (int k = 0; k * V.Count < panel.Length; k++)
        {
            V size = V.Abs(panel.At(k * V.Count)), present = V.Greater(size, floorShare * floors.At(k * V.Count));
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
