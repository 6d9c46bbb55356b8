using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels.Sparse;

namespace RescaledLp.Fast.Kernels.Scaling;

/// <summary>Curtis and Reid's scaling of a sparse matrix by powers of two, and the constants that its dense twin shares.</summary>
internal static class PowerScaling
{
    /// <summary>The largest exponent of a factor. A product of two factors and a bound below 1e20 is then finite.</summary>
    public const int Largest = 450;

    /// <summary>Sweeps end when no exponent moves by more than this, which rounding to powers of two would mostly undo.</summary>
    public const double Settled = 0.25;

    public const int MostSweeps = 30;

    /// <summary>
    /// An entry below this share of the largest in its row and in its column may be a stray, such as a cosine of π/2, which would pull
    /// every logarithm its way. Or units may explain it: then scaling leaves every entry within so many powers of two of 1.
    /// </summary>
    public const double Stray = 1e-12, Even = 6;

    /// <summary>Entries within this factor of 1, either way, are left as they are. Networks then keep their exact arithmetic.</summary>
    private const double Mild = 8;

    /// <summary>Scales a matrix in place and writes its transpose and the factors, which must start at 1. The floors are scratch space.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Scale(SparseMatrix matrix, SparseMatrix transpose, Span<double> rowFactors, Span<double> columnFactors, Span<double> rowFloors, Span<double> columnFloors, Budget budget)
    {
        bool mild = true;
        foreach (double value in matrix.Values.AsSpan(0, matrix.Entries))
        {
            mild &= Math.Abs(value) is >= 1 / Mild and <= Mild;
        }

        transpose.LoadTranspose(matrix);
        if (mild)
        {
            return;
        }

        FindFloors(matrix, rowFloors);
        FindFloors(transpose, columnFloors);
        Lines rows = new(matrix, rowFactors, rowFloors), columns = new(transpose, columnFactors, columnFloors);
        Settle(rows, columns, withStrays: true, budget);
        if (IsSpoiledByStrays(rows, columns))
        {
            Settle(rows, columns, withStrays: false, budget);
        }

        Raise(rowFactors);
        Raise(columnFactors);
        Apply(matrix, rowFactors, columnFactors);
        Apply(transpose, columnFactors, rowFactors);
    }

    [MethodImpl(Jit.Hot)]
    private static void FindFloors(SparseMatrix matrix, Span<double> floors)
    {
        for (int i = 0, k = 0; i < matrix.Rows; i++)
        {
            double largest = 0;
            for (int end = matrix.Starts[i + 1]; k < end; k++)
            {
                largest = double.MaxNative(largest, Math.Abs(matrix.Values[k]));
            }

            floors[i] = Stray * largest;
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Settle(in Lines rows, in Lines columns, bool withStrays, Budget budget)
    {
        rows.Exponents.Clear();
        columns.Exponents.Clear();
        double moved = double.MaxValue;
        for (int sweep = 0; sweep < MostSweeps && moved > Settled && !budget.Interrupted(); sweep++)
        {
            moved = Math.Max(Balance(rows, columns, withStrays), Balance(columns, rows, withStrays));
        }
    }

    /// <summary>Gives each line the exponent that brings the mean of its entries' exponents to zero, and returns the largest change.</summary>
    [MethodImpl(Jit.Hot)]
    private static double Balance(in Lines own, in Lines others, bool withStrays)
    {
        (int[] starts, int[] indices, double[] values) = (own.Matrix.Starts, own.Matrix.Indices, own.Matrix.Values);
        Span<double> exponents = own.Exponents, across = others.Exponents;
        double moved = 0;
        for (int i = 0, k = 0; i < exponents.Length; i++)
        {
            (double sum, int whole, int count) = (0, 0, 0);
            for (int end = starts[i + 1]; k < end; k++)
            {
                if (withStrays || Math.Abs(values[k]) >= Math.Min(own.Floors[i], others.Floors[indices[k]]))
                {
                    (sum, whole, count) = (sum + across[indices[k]], whole + Exponent(values[k]), count + 1);
                }
            }

            double exponent = -(sum + whole) / Math.Max(1, count);
            (moved, exponents[i]) = (double.MaxNative(moved, Math.Abs(exponent - exponents[i])), exponent);
        }

        return moved;
    }

    [MethodImpl(Jit.Hot)]
    private static bool IsSpoiledByStrays(in Lines rows, in Lines columns)
    {
        SparseMatrix matrix = rows.Matrix;
        (bool hasStrays, bool isUneven) = (false, false);
        for (int i = 0, k = 0; i < matrix.Rows; i++)
        {
            for (int end = matrix.Starts[i + 1]; k < end; k++)
            {
                hasStrays |= Math.Abs(matrix.Values[k]) < double.MinNative(rows.Floors[i], columns.Floors[matrix.Indices[k]]);
                isUneven |= Math.Abs(Exponent(matrix.Values[k]) + rows.Exponents[i] + columns.Exponents[matrix.Indices[k]]) > Even;
            }
        }

        return hasStrays && isUneven;
    }

    [MethodImpl(Jit.Inline)]
    private static int Exponent(double value) => (int)((BitConverter.DoubleToInt64Bits(value) >> 52) & 0x7FF) - 1023;

    [MethodImpl(Jit.Hot)]
    private static void Raise(Span<double> exponents)
    {
        foreach (ref double exponent in exponents)
        {
            exponent = BitConverter.Int64BitsToDouble((1023L + Math.Clamp((int)Math.Round(exponent), -Largest, Largest)) << 52);
        }
    }

    [MethodImpl(Jit.Hot)]
    private static void Apply(SparseMatrix matrix, ReadOnlySpan<double> own, ReadOnlySpan<double> others)
    {
        for (int i = 0; i < matrix.Rows; i++)
        {
            for (int k = matrix.Starts[i]; k < matrix.Starts[i + 1]; k++)
            {
                matrix.Values[k] *= own[i] * others[matrix.Indices[k]];
            }
        }
    }

    /// <summary>The rows or the columns, each with its exponent, and the size below which its entries may be strays.</summary>
    [method: MethodImpl(Jit.Inline)]
    private readonly ref struct Lines(SparseMatrix matrix, Span<double> exponents, Span<double> floors)
    {
        public readonly SparseMatrix Matrix = matrix;
        public readonly Span<double> Exponents = exponents, Floors = floors;
    }
}
