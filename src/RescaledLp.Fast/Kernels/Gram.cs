using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace RescaledLp.Fast.Kernels;

/// <summary>The weighted Gram matrix M = Σ wᵢ AᵢAᵢᵀ over chosen rows, which is the cost of a step.</summary>
internal static unsafe class Gram<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Doubles in a panel: a tile's columns then take at most half of a 32 KiB first-level cache.</summary>
    private const int PanelEntries = 512;

    /// <summary>The doubles from one panel to the next. The extra cache line keeps panels out of each other's cache sets.</summary>
    private const int PanelJump = PanelEntries + 8;

    /// <summary>Packing fetches the row this far ahead, and the three that follow it in memory.</summary>
    private const int Lookahead = 8;

    /// <summary>Rows packed at a time.</summary>
    public static int Depth
    {
        [MethodImpl(Jit.Inline)]
        get => PanelEntries / V.Count;
    }

    /// <summary>For each pattern of four bits, the lanes that are set, in four entries.</summary>
    private static ReadOnlySpan<int> SetLanes
    {
        [MethodImpl(Jit.Inline)]
        get =>
        [
            0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 2, 0, 0, 0, 0, 2, 0, 0, 1, 2, 0, 0, 0, 1, 2, 0,
            3, 0, 0, 0, 0, 3, 0, 0, 1, 3, 0, 0, 0, 1, 3, 0, 2, 3, 0, 0, 0, 2, 3, 0, 1, 2, 3, 0, 0, 1, 2, 3,
        ];
    }

    /// <summary>The scratch space that <see cref="Add"/> needs.</summary>
    [MethodImpl(Jit.Inline)]
    public static int PanelLength(int columns) => Depth + (Block<V>.Pad(columns) / V.Count * PanelJump);

    /// <summary>Lists the rows whose weight is positive, and returns their count.</summary>
    [MethodImpl(Jit.Hot)]
    public static int Choose(ReadOnlySpan<double> weights, Span<int> chosen)
    {
        fixed (double* from = weights)
        {
            fixed (int* start = chosen[..weights.Length])
            {
                int* next = start;
                int i = 0;
                for (; i <= weights.Length - V.Count; i += V.Count)
                {
                    uint bits = V.Bits(V.Greater(*(V*)(from + i), default));
                    for (int lane = 0; lane < V.Count; lane += 4, bits >>= 4)
                    {
                        (Vector128.LoadUnsafe(in MemoryMarshal.GetReference(SetLanes), 4 * (bits & 15)) + Vector128.Create(i + lane)).Store(next);
                        next += BitOperations.PopCount(bits & 15);
                    }
                }

                for (; i < weights.Length; i++)
                {
                    *next = i;
                    next += from[i] > 0 ? 1 : 0;
                }

                return (int)(next - start);
            }
        }
    }

    /// <summary>Adds Σ wᵢ AᵢAᵢᵀ to the upper triangle of <paramref name="gram"/>, and Σ wᵢ Aᵢ to <paramref name="sum"/> unless that is empty.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Add(
        in PaddedMatrix<V> rows, ReadOnlySpan<double> weights, ReadOnlySpan<int> chosen, in PaddedMatrix<V> gram, Span<double> sum, Block<V> panels)
    {
        fixed (double* total = sum, all = weights[..rows.Rows])
        {
            if (rows.Stride == NarrowGram<V>.Width && V.WidestTile > 1)
            {
                NarrowGram<V>.Add(rows.Start, all, chosen, (V*)gram.Start, (V*)total);
                return;
            }

            Tile<V> tile = Tile<V>.Symmetric(V.Count, PanelJump, gram.Stride, 1);
            for (int first = 0; first < chosen.Length; first += Depth)
            {
                ReadOnlySpan<int> block = chosen.Slice(first, Math.Min(Depth, chosen.Length - first));
                TakeRoots(all, block, panels);
                Pack(rows, block, panels.Start, (V*)(panels.Start + Depth), total);
                tile.UpperTriangle(panels.Start + Depth, block.Length, gram.Start, gram.Stride);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void TakeRoots(double* weights, ReadOnlySpan<int> chosen, Block<V> roots)
    {
        roots.At((chosen.Length - 1) & -V.Count) = default;
        for (int k = 0; k < chosen.Length; k++)
        {
            roots[k] = weights[chosen[k]];
        }

        for (int k = 0; k < chosen.Length; k += V.Count)
        {
            roots.At(k) = V.Sqrt(roots.At(k));
        }
    }

    /// <summary>Writes √wᵢ·Aᵢ into panels one vector wide, which both sides of the tile then read without gaps.</summary>
    [MethodImpl(Jit.Loop)]
    private static void Pack(in PaddedMatrix<V> rows, ReadOnlySpan<int> chosen, double* roots, V* panels, double* sum)
    {
        nint stride = rows.Stride;
        for (int k = 0; k < chosen.Length; k += 4)
        {
            // Past the last row the roots are zero, and any row will do.
            double* a0 = rows.Start + (chosen[k] * stride), a1 = k + 1 < chosen.Length ? rows.Start + (chosen[k + 1] * stride) : a0;
            double* a2 = k + 2 < chosen.Length ? rows.Start + (chosen[k + 2] * stride) : a0;
            double* a3 = k + 3 < chosen.Length ? rows.Start + (chosen[k + 3] * stride) : a0;
            V r0 = V.All(roots[k]), r1 = V.All(roots[k + 1]), r2 = V.All(roots[k + 2]), r3 = V.All(roots[k + 3]);
            V* target = panels + k;
            double* ahead = rows.Start + (chosen[k + Lookahead < chosen.Length ? k + Lookahead : k] * stride);
            for (nint j = 0; j < stride; j += V.Count, target = (V*)((double*)target + PanelJump))
            {
                V p0 = r0 * *(V*)(a0 + j), p1 = r1 * *(V*)(a1 + j), p2 = r2 * *(V*)(a2 + j), p3 = r3 * *(V*)(a3 + j);
                target[0] = p0;
                target[1] = p1;
                target[2] = p2;
                target[3] = p3;
                if (Sse.IsSupported)
                {
                    // The stores go to more streams than the hardware's own prefetcher follows.
                    for (int line = 0; line < 4 * V.Count; line += 8)
                    {
                        Sse.Prefetch0((double*)(target + 4) + line);
                        Sse.Prefetch0(ahead + (4 * j) + line);
                    }
                }

                if (sum != null)
                {
                    *(V*)(sum + j) += V.MultiplyAdd(r3, p3, V.MultiplyAdd(r2, p2, V.MultiplyAdd(r1, p1, r0 * p0)));
                }
            }
        }
    }
}
