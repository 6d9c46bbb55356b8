using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Kernels;

/// <summary>
/// Ax and λA over a range of rows, four rows at a time, for one vector or for two in the same pass. A second vector lies
/// right behind the first, and so does its result. Ranges start and end on multiples of four.
/// </summary>
internal static unsafe class MatrixVector<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>result[i] = Aᵢ·x.</summary>
    [MethodImpl(Jit.Loop)]
    public static void Times<TCount>(in PaddedMatrix<V> matrix, int first, int end, ReadOnlySpan<double> x, Span<double> result)
        where TCount : struct, ICount
    {
        nint stride = matrix.Stride, second = matrix.PaddedRows;
        fixed (double* from = x[..(TCount.Value * matrix.Stride)], to = result[..(TCount.Value * matrix.PaddedRows)])
        {
            double* x0 = from, x1 = from + stride, a0 = matrix.Start + (first * stride);
            for (double* target = to + first, stop = to + end; target < stop; target += 4, a0 += 4 * stride)
            {
                double* a1 = a0 + stride, a2 = a1 + stride, a3 = a2 + stride;
                V s0 = default, s1 = default, s2 = default, s3 = default, t0 = default, t1 = default, t2 = default, t3 = default;
                for (nint j = 0; j < stride; j += V.Count)
                {
                    V u = *(V*)(x0 + j), v = TCount.Value > 1 ? *(V*)(x1 + j) : default;
                    Accumulate<TCount>(*(V*)(a0 + j), u, v, ref s0, ref t0);
                    Accumulate<TCount>(*(V*)(a1 + j), u, v, ref s1, ref t1);
                    Accumulate<TCount>(*(V*)(a2 + j), u, v, ref s2, ref t2);
                    Accumulate<TCount>(*(V*)(a3 + j), u, v, ref s3, ref t3);
                }

                V.StoreSums(s0, s1, s2, s3, target);
                if (TCount.Value > 1)
                {
                    V.StoreSums(t0, t1, t2, t3, target + second);
                }
            }
        }
    }

    /// <summary>sum += Σ weights[i]·Aᵢ.</summary>
    [MethodImpl(Jit.Loop)]
    public static void Combine<TCount>(in PaddedMatrix<V> matrix, int first, int end, ReadOnlySpan<double> weights, Span<double> sum)
        where TCount : struct, ICount
    {
        nint stride = matrix.Stride, second = (TCount.Value - 1) * matrix.PaddedRows;
        fixed (double* from = weights[..(TCount.Value * matrix.PaddedRows)], to = sum[..(TCount.Value * matrix.Stride)])
        {
            double* y0 = to, y1 = to + stride, a0 = matrix.Start + (first * stride);
            for (double* w = from + first, stop = from + end; w < stop; w += 4, a0 += 4 * stride)
            {
                double* a1 = a0 + stride, a2 = a1 + stride, a3 = a2 + stride;
                V u0 = V.All(w[0]), u1 = V.All(w[1]), u2 = V.All(w[2]), u3 = V.All(w[3]);
                V v0 = V.All(w[second]), v1 = V.All(w[second + 1]), v2 = V.All(w[second + 2]), v3 = V.All(w[second + 3]);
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

    [MethodImpl(Jit.Inline)]
    private static void Accumulate<TCount>(V row, V x0, V x1, ref V sum0, ref V sum1)
        where TCount : struct, ICount
    {
        V.Accumulate(ref sum0, x0, row);
        if (TCount.Value > 1)
        {
            V.Accumulate(ref sum1, x1, row);
        }
    }
}
