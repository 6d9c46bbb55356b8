using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Kernels.Exact;

/// <summary>The sign of a dot product in exact arithmetic, for rows too close to call in floating point.</summary>
internal static class ExactDot
{
    /// <summary>Digits of 32 bits that hold any product of two finite doubles as a fixed-point number: 2·2046 + 106 bits, and spare.</summary>
    private const int Digits = 136;

    /// <summary>−1, 0 or 1. Every entry is finite.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Sign(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => Sign(a, [], b);

    /// <summary>The sign of Aᵢ·x, for a dense or a sparse view.</summary>
    [MethodImpl(Jit.Hot)]
    public static int Sign(MatrixView matrix, int row, ReadOnlySpan<double> x) =>
        matrix.IsSparse ? Sign(matrix.SparseRow(row, out ReadOnlySpan<int> columns), columns, x) : Sign(matrix.Row(row), x);

    /// <summary>The sign of Σ a[j]·b[indices[j]]. Without indices, the entries pair up in order.</summary>
    [MethodImpl(Jit.Hot)]
    public static int Sign(ReadOnlySpan<double> a, ReadOnlySpan<int> indices, ReadOnlySpan<double> b)
    {
        // Each digit has 31 bits of headroom, so carries wait until the end.
        Span<long> digits = stackalloc long[Digits];
        digits.Clear();
        for (int j = 0; j < a.Length; j++)
        {
            double factor = b[indices.IsEmpty ? j : indices[j]];
            (ulong left, int leftExponent) = Split(a[j]);
            (ulong right, int rightExponent) = Split(factor);
            int place = leftExponent + rightExponent, shift = place & 31;
            long sign = double.IsNegative(a[j]) == double.IsNegative(factor) ? 1 : -1;
            ulong high = Math.BigMul(left, right, out ulong low), carry = 0;
            for (int k = 0; k < 5; k++)
            {
                ulong shifted = ((low & uint.MaxValue) << shift) | carry;
                digits[(place >> 5) + k] += sign * (uint)shifted;
                (carry, low, high) = (shifted >> 32, (low >> 32) | (high << 32), high >> 32);
            }
        }

        long above = 0, any = 0;
        foreach (long digit in digits)
        {
            above += digit;
            any |= above & uint.MaxValue;
            above >>= 32;
        }

        return above < 0 ? -1 : (above | any) != 0 ? 1 : 0;
    }

    /// <summary>|value| = mantissa·2^(exponent − 1075).</summary>
    [MethodImpl(Jit.Inline)]
    private static (ulong Mantissa, int Exponent) Split(double value)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(value), fraction = bits & ((1UL << 52) - 1);
        int exponent = (int)(bits >> 52) & 0x7FF;
        return exponent == 0 ? (fraction, 1) : (fraction | (1UL << 52), exponent);
    }
}
