using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Kernels.Products;

/// <summary>Copies the columns of a caller's matrix into rows.</summary>
internal static unsafe class Transposition<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Columns copied together: two cache lines of each source row, and few enough target rows to stay in the cache.</summary>
    private const int Band = 16;

    /// <summary>Writes up to a vector's height of rows column after column, with zeros below them.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Panel(double* source, nint stride, int height, nint columns, double* panel)
    {
        for (nint k = 0; k < columns && height < V.Count; k++)
        {
            ((V*)panel)[k] = default;
        }

        double* lane = panel;
        for (; V.Count >= 4 && lane + 4 <= panel + height; lane += 4, source += 4 * stride)
        {
            // Whole numbers, since processors store more of them in a cycle.
            for (long* from = (long*)source, end = from + columns, to = (long*)lane; from < end; from++, to += V.Count)
            {
                (to[0], to[1], to[2], to[3]) = (from[0], from[stride], from[2 * stride], from[3 * stride]);
            }
        }

        for (; lane < panel + height; lane++, source += stride)
        {
            for (nint k = 0; k < columns; k++)
            {
                lane[k * V.Count] = source[k];
            }
        }
    }

    /// <summary>Writes a range of the target's rows. The padding is left undefined.</summary>
    [MethodImpl(Jit.Loop)]
    public static void Run(MatrixView source, in PaddedMatrix<V> target, int first, int end)
    {
        nint stride = target.Stride, sourceStride = source.Stride;
        int last = source.Rows - 1;
        fixed (double* start = source.Values)
        {
            for (int left = first; left < end; left += Band)
            {
                nint right = Math.Min(end, left + Band);
                for (int i = 0; i <= last; i += 4)
                {
                    double* row0 = start + (i * sourceStride), row1 = start + (Math.Min(i + 1, last) * sourceStride);
                    double* row2 = start + (Math.Min(i + 2, last) * sourceStride), row3 = start + (Math.Min(i + 3, last) * sourceStride);
                    double* to = target.Start + (left * stride) + i;
                    for (nint j = left; j < right; j++, to += stride)
                    {
                        (to[0], to[1], to[2], to[3]) = (row0[j], row1[j], row2[j], row3[j]);
                    }
                }
            }
        }
    }
}
