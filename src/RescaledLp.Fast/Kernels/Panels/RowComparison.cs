using System.Numerics;
using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Kernels.Panels;

/// <summary>Finds what has changed in a caller's row.</summary>
internal static unsafe class RowComparison<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The first index from <paramref name="first"/> on where the row differs from its padded copy or is NaN, or else its length.</summary>
    [MethodImpl(Jit.Inline)]
    public static int FirstDifference(ReadOnlySpan<double> row, Block<V> copy, int first)
    {
        if (first >= row.Length || row[first] != copy[first])
        {
            return first;
        }

        fixed (double* start = row)
        {
            for (int j = first & -V.Count; j < row.Length; j += V.Count)
            {
                V entries = j + V.Count <= row.Length ? *(V*)(start + j) : V.LoadFirst(start + j, row.Length - j);
                uint same = V.Bits(V.Greater(V.All(double.Epsilon), V.Abs(entries - copy.At(j))));
                if (same != (1u << V.Count) - 1)
                {
                    return j + BitOperations.TrailingZeroCount(~same);
                }
            }
        }

        return row.Length;
    }
}
