using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Kernels.Products;

/// <summary>
/// Ax and λA for rows that are one or two vectors long. x and the sum then stay in registers, so no group of four rows waits for
/// the one before it.
/// </summary>
internal static unsafe class NarrowProducts<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>result[i] = Aᵢ·x, for a multiple of four rows.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Times<TWidth>(V* rows, nint count, V* x, double* result)
        where TWidth : struct, ICount
    {
        V left = x[0], right = x[TWidth.Value - 1];
        for (double* stop = result + count; result < stop; result += 4, rows += 4 * TWidth.Value)
        {
            V.StoreSums(
                Terms<TWidth>(rows, 0, left, right), Terms<TWidth>(rows, 1, left, right),
                Terms<TWidth>(rows, 2, left, right), Terms<TWidth>(rows, 3, left, right), result);
        }
    }

    /// <summary>sum += Σ weights[i]·Aᵢ, for a multiple of four rows.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Combine<TWidth>(V* rows, nint count, double* weights, V* sum)
        where TWidth : struct, ICount
    {
        V l0 = default, l1 = default, l2 = default, l3 = default, r0 = default, r1 = default, r2 = default, r3 = default;
        for (double* stop = weights + count; weights < stop; weights += 4, rows += 4 * TWidth.Value)
        {
            Add<TWidth>(rows, 0, weights, ref l0, ref r0);
            Add<TWidth>(rows, 1, weights, ref l1, ref r1);
            Add<TWidth>(rows, 2, weights, ref l2, ref r2);
            Add<TWidth>(rows, 3, weights, ref l3, ref r3);
        }

        sum[0] += l0 + l1 + (l2 + l3);
        if (TWidth.Value > 1)
        {
            sum[1] += r0 + r1 + (r2 + r3);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static V Terms<TWidth>(V* rows, int row, V left, V right)
        where TWidth : struct, ICount => TWidth.Value > 1 ? V.MultiplyAdd(right, rows[(2 * row) + 1], left * rows[2 * row]) : left * rows[row];

    [MethodImpl(Jit.Inline)]
    private static void Add<TWidth>(V* rows, int row, double* weights, ref V left, ref V right)
        where TWidth : struct, ICount
    {
        V weight = V.All(weights[row]);
        V.Accumulate(ref left, weight, rows[TWidth.Value * row]);
        if (TWidth.Value > 1)
        {
            V.Accumulate(ref right, weight, rows[(2 * row) + 1]);
        }
    }
}
