using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Geometry;

/// <summary>Clears a point's tiny entries, so that no column is blamed for rounding noise. The proof fails without one that matters.</summary>
internal static class Denoising
{
    /// <summary>Shares of the largest scaled entry, boldest first.</summary>
    private static readonly double[] NoiseLevels = [1e-6, 1e-10, 1e-14, 0];

    /// <summary>Writes each version of a scaled point in turn, in the caller's units, and yields it.</summary>
    public static IEnumerable<Block<V>> Versions<V>(Block<V> scaled, Block<V> columnScale, Block<V> version)
        where V : unmanaged, ILanes<V>
    {
        double largest = Vectors<V>.LargestSize(scaled);
        int lastKept = 0;
        foreach (double noise in double.IsNormal(largest) ? NoiseLevels : [])
        {
            int kept = 0;
            for (int j = 0; j < version.Length; j++)
            {
                version[j] = Math.Abs(scaled[j]) > noise * largest ? Math.ScaleB(scaled[j], -Math.ILogB(largest)) * columnScale[j] : 0;
                kept += version[j] != 0 ? 1 : 0;
            }

            if (kept > lastKept)
            {
                yield return version;
            }

            lastKept = kept;
        }
    }
}
