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

    /// <summary>Entries within this factor of 1, either way, are left as they are. Networks then keep their exact arithmetic.</summary>
    private const double Mild = 8;

    /// <summary>Scales a matrix in place and writes the factors. The transpose is scratch space, and ends as that of the scaled matrix.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Scale(SparseMatrix matrix, SparseMatrix transpose, Span<double> rowFactors, Span<double> columnFactors, Budget budget)
    {
        bool mild = true;
        foreach (double value in matrix.Values.AsSpan(0, matrix.Entries))
        {
            mild &= Math.Abs(value) is >= 1 / Mild and <= Mild;
        }

        transpose.LoadTranspose(matrix);
        rowFactors.Fill(mild ? 1 : 0);
        columnFactors.Fill(mild ? 1 : 0);
        if (mild)
        {
            return;
        }

        double moved = double.MaxValue;
        for (int sweep = 0; sweep < MostSweeps && moved > Settled && !budget.Interrupted(); sweep++)
        {
            moved = Math.Max(Balance(matrix, rowFactors, columnFactors), Balance(transpose, columnFactors, rowFactors));
        }

        Raise(rowFactors);
        Raise(columnFactors);
        Apply(matrix, rowFactors, columnFactors);
        Apply(transpose, columnFactors, rowFactors);
    }

    /// <summary>Gives each row the exponent that brings the mean of its entries' exponents to zero, and returns the largest change.</summary>
    [MethodImpl(Jit.Hot)]
    private static double Balance(SparseMatrix matrix, Span<double> own, ReadOnlySpan<double> others)
    {
        double moved = 0;
        for (int i = 0; i < matrix.Rows; i++)
        {
            ReadOnlySpan<double> values = matrix.View.SparseRow(i, out ReadOnlySpan<int> columns);
            double sum = 0;
            for (int k = 0; k < values.Length; k++)
            {
                sum += (int)((BitConverter.DoubleToInt64Bits(values[k]) >> 52) & 0x7FF) - 1023 + others[columns[k]];
            }

            double exponent = -sum / Math.Max(1, values.Length);
            (moved, own[i]) = (double.MaxNative(moved, Math.Abs(exponent - own[i])), exponent);
        }

        return moved;
    }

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
}
