using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Kernels;

/// <summary>The weighted Gram matrix M = Σ wᵢ AᵢAᵢᵀ over chosen rows, which is the cost of a step.</summary>
internal static unsafe class Gram<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Rows packed at a time: a tile's columns then take half of a 32 KiB first-level cache.</summary>
    public static int Depth
    {
        [MethodImpl(Jit.Inline)]
        get => V.Count == 8 ? 64 : 128;
    }

    /// <summary>The doubles from one panel to the next. The extra cache line keeps panels out of each other's cache sets.</summary>
    private static int PanelJump
    {
        [MethodImpl(Jit.Inline)]
        get => (Depth * V.Count) + 8;
    }

    /// <summary>The scratch space that <see cref="Add"/> needs.</summary>
    [MethodImpl(Jit.Inline)]
    public static int PanelLength(int columns) => Block<V>.Pad(columns) / V.Count * PanelJump;

    /// <summary>Lists the rows whose weight is positive, and returns their count.</summary>
    [MethodImpl(Jit.Hot)]
    public static int Choose(ReadOnlySpan<double> weights, Span<int> chosen)
    {
        int count = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            chosen[count] = i;
            count += weights[i] > 0 ? 1 : 0;
        }

        return count;
    }

    /// <summary>Adds Σ wᵢ AᵢAᵢᵀ to the upper triangle of <paramref name="gram"/>, and Σ wᵢ Aᵢ to <paramref name="sum"/> unless that is empty.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Add(
        in PaddedMatrix<V> rows, ReadOnlySpan<double> weights, ReadOnlySpan<int> chosen, in PaddedMatrix<V> gram, Span<double> sum, Block<V> panels)
    {
        Tile<V> tile = Tile<V>.Symmetric(V.Count, PanelJump, gram.Stride, 1);
        fixed (double* total = sum)
        {
            for (int first = 0; first < chosen.Length; first += Depth)
            {
                int depth = Math.Min(Depth, chosen.Length - first);
                Pack(rows, weights, chosen.Slice(first, depth), panels.Start, total);
                tile.UpperTriangle(panels.Start, depth, gram.Start, gram.Stride);
            }
        }
    }

    /// <summary>Writes √wᵢ·Aᵢ into panels one vector wide, which both sides of the tile then read without gaps.</summary>
    [MethodImpl(Jit.Loop)]
    private static void Pack(in PaddedMatrix<V> rows, ReadOnlySpan<double> weights, ReadOnlySpan<int> chosen, double* panels, double* sum)
    {
        double* roots = stackalloc double[Depth];
        int padded = Block<V>.Pad(chosen.Length), last = chosen.Length - 1;
        for (int k = 0; k < padded; k++)
        {
            roots[k] = k <= last ? Math.Sqrt(weights[chosen[k]]) : 0;
        }

        nint stride = rows.Stride;
        for (int k = 0; k <= last; k += 4)
        {
            double* a0 = rows.Start + (chosen[k] * stride), a1 = rows.Start + (chosen[Math.Min(k + 1, last)] * stride);
            double* a2 = rows.Start + (chosen[Math.Min(k + 2, last)] * stride), a3 = rows.Start + (chosen[Math.Min(k + 3, last)] * stride);
            V r0 = V.All(roots[k]), r1 = V.All(roots[k + 1]), r2 = V.All(roots[k + 2]), r3 = V.All(roots[k + 3]);
            V* target = (V*)panels + k;
            for (nint j = 0; j < stride; j += V.Count, target = (V*)((double*)target + PanelJump))
            {
                V p0 = r0 * *(V*)(a0 + j), p1 = r1 * *(V*)(a1 + j), p2 = r2 * *(V*)(a2 + j), p3 = r3 * *(V*)(a3 + j);
                target[0] = p0;
                target[1] = p1;
                target[2] = p2;
                target[3] = p3;
                if (sum != null)
                {
                    *(V*)(sum + j) += V.MultiplyAdd(r3, p3, V.MultiplyAdd(r2, p2, V.MultiplyAdd(r1, p1, r0 * p0)));
                }
            }
        }
    }
}
