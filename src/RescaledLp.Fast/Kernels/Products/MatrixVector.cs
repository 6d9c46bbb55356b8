using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Kernels.Products;

/// <summary>
/// Ax and λA over a range of rows, four rows at a time, for one vector or for two in the same pass. A second vector lies
/// right behind the first, and so does its result. Ranges start and end on multiples of four.
/// </summary>
internal static unsafe class MatrixVector<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>From this many entries on, the four rows come from four quarters of the range. Memory serves four streams faster than one.</summary>
    private const int LeastForStreams = 1 << 14;

    /// <summary>result[i] = Aᵢ·x.</summary>
    [MethodImpl(Jit.Loop)]
    public static void Times<TCount>(in PaddedMatrix<V> matrix, int first, int end, Block<V> x, Block<V> result)
        where TCount : struct, ICount
    {
        V* rows = (V*)(matrix.Start + ((nint)first * matrix.Stride));
        if (IsNarrow<TCount>(matrix, 1))
        {
            NarrowProducts<V>.Times<One>(rows, end - first, (V*)x.Start, result.Start + first);
        }
        else if (IsNarrow<TCount>(matrix, 2))
        {
            NarrowProducts<V>.Times<Two>(rows, end - first, (V*)x.Start, result.Start + first);
        }
        else
        {
            TimesWide<TCount>(matrix, first, end, x, result);
        }
    }

    /// <summary>sum += Σ weights[i]·Aᵢ.</summary>
    [MethodImpl(Jit.Loop)]
    public static void Combine<TCount>(in PaddedMatrix<V> matrix, int first, int end, Block<V> weights, Block<V> sum)
        where TCount : struct, ICount
    {
        V* rows = (V*)(matrix.Start + ((nint)first * matrix.Stride));
        if (IsNarrow<TCount>(matrix, 1))
        {
            NarrowProducts<V>.Combine<One>(rows, end - first, weights.Start + first, (V*)sum.Start);
        }
        else if (IsNarrow<TCount>(matrix, 2))
        {
            NarrowProducts<V>.Combine<Two>(rows, end - first, weights.Start + first, (V*)sum.Start);
        }
        else
        {
            CombineWide<TCount>(matrix, first, end, weights, sum);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static bool IsNarrow<TCount>(in PaddedMatrix<V> matrix, int vectors)
        where TCount : struct, ICount => TCount.Value == 1 && matrix.Stride == vectors * V.Count;

    [MethodImpl(Jit.Loop)]
    private static void TimesWide<TCount>(in PaddedMatrix<V> matrix, int first, int end, ReadOnlySpan<double> x, Span<double> result)
        where TCount : struct, ICount
    {
        nint stride = matrix.Stride, second = matrix.PaddedRows;
        (nint apart, nint step, nint length) = Spacing(end - first, stride);
        V sums = default;
        fixed (double* from = x[..(TCount.Value * matrix.Stride)], to = result[..(TCount.Value * matrix.PaddedRows)])
        {
            double* x0 = from, x1 = from + stride, a0 = matrix.Start + (first * stride);
            for (double* target = to + first, stop = target + length; target < stop; target += step, a0 += step * stride)
            {
                double* a1 = a0 + (apart * stride), a2 = a1 + (apart * stride), a3 = a2 + (apart * stride);
                V s0 = default, s1 = default, s2 = default, s3 = default, t0 = default, t1 = default, t2 = default, t3 = default;
                for (nint j = 0; j < stride; j += V.Count)
                {
                    V u = *(V*)(x0 + j), v = TCount.Value > 1 ? *(V*)(x1 + j) : default;
                    Accumulate<TCount>(*(V*)(a0 + j), u, v, ref s0, ref t0);
                    Accumulate<TCount>(*(V*)(a1 + j), u, v, ref s1, ref t1);
                    Accumulate<TCount>(*(V*)(a2 + j), u, v, ref s2, ref t2);
                    Accumulate<TCount>(*(V*)(a3 + j), u, v, ref s3, ref t3);
                }

                StoreSums(s0, s1, s2, s3, target, apart, (double*)&sums);
                if (TCount.Value > 1)
                {
                    StoreSums(t0, t1, t2, t3, target + second, apart, (double*)&sums);
                }
            }
        }
    }

    [MethodImpl(Jit.Loop)]
    private static void CombineWide<TCount>(in PaddedMatrix<V> matrix, int first, int end, ReadOnlySpan<double> weights, Span<double> sum)
        where TCount : struct, ICount
    {
        nint stride = matrix.Stride, second = (TCount.Value - 1) * matrix.PaddedRows;
        (nint apart, nint step, nint length) = Spacing(end - first, stride);
        fixed (double* from = weights[..(TCount.Value * matrix.PaddedRows)], to = sum[..(TCount.Value * matrix.Stride)])
        {
            double* y0 = to, y1 = to + stride, a0 = matrix.Start + (first * stride);
            for (double* w = from + first, stop = w + length; w < stop; w += step, a0 += step * stride)
            {
                // Late in a solve most weights are zero. The branch pays only where the rows would come from far.
                if (TCount.Value == 1 && apart != 1 && (((long*)w)[0] | ((long*)w)[apart] | ((long*)w)[2 * apart] | ((long*)w)[3 * apart]) == 0)
                {
                    continue;
                }

                double* a1 = a0 + (apart * stride), a2 = a1 + (apart * stride), a3 = a2 + (apart * stride);
                V u0 = V.All(w[0]), u1 = V.All(w[apart]), u2 = V.All(w[2 * apart]), u3 = V.All(w[3 * apart]);
                V v0 = V.All(w[second]), v1 = V.All(w[second + apart]), v2 = V.All(w[second + (2 * apart)]), v3 = V.All(w[second + (3 * apart)]);
                for (nint j = 0; j < stride; j += V.Count)
                {
                    V r0 = *(V*)(a0 + j), r1 = *(V*)(a1 + j), r2 = *(V*)(a2 + j), r3 = *(V*)(a3 + j);
                    *(V*)(y0 + j) += V.MultiplyAdd(u3, r3, V.MultiplyAdd(u2, r2, V.MultiplyAdd(u1, r1, u0 * r0)));
                    if (TCount.Value > 1)
                    {
                        *(V*)(y1 + j) += V.MultiplyAdd(v3, r3, V.MultiplyAdd(v2, r2, V.MultiplyAdd(v1, r1, v0 * r0)));
                    }
                }
            }
        }
    }

    /// <summary>How far apart the four rows are, how far they move each time, and how far in all.</summary>
    [MethodImpl(Jit.Inline)]
    private static (nint Apart, nint Step, nint Length) Spacing(nint rows, nint stride) =>
        rows * stride < LeastForStreams ? (1, 4, rows) : (rows / 4, 1, rows / 4);

    [MethodImpl(Jit.Inline)]
    private static void StoreSums(V s0, V s1, V s2, V s3, double* target, nint apart, double* scratch)
    {
        V.StoreSums(s0, s1, s2, s3, apart == 1 ? target : scratch);
        if (apart != 1)
        {
            (target[0], target[apart], target[2 * apart], target[3 * apart]) = (scratch[0], scratch[1], scratch[2], scratch[3]);
        }
    }

    [MethodImpl(Jit.Inline)]
    public static void Accumulate<TCount>(V row, V x0, V x1, ref V sum0, ref V sum1)
        where TCount : struct, ICount
    {
        V.Accumulate(ref sum0, x0, row);
        if (TCount.Value > 1)
        {
            V.Accumulate(ref sum1, x1, row);
        }
    }
}
