using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Programs;

/// <summary>Takes rounding noise off values, so that a textbook answer reads 3 and 0.3.</summary>
internal static class Tidy<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Refined values are right to a few roundings of the terms that they came from.</summary>
    public const double Noise = 1e-15;

    /// <summary>The nearest multiple of a millionth, where that is within the noise of a size.</summary>
    [MethodImpl(Jit.Inline)]
    public static V Round(V value, V size)
    {
        V million = V.All(1e6), rounder = V.All(6755399441055744.0), nearest = ((value * million) + rounder - rounder) / million;

        // From 1e6 up, multiples of a millionth are so close together that noise alone would reach one.
        V near = V.Greater(V.All(Noise) * size, V.Abs(nearest - value)) & V.Greater(million, size);
        return V.Select(near, nearest, value);
    }
}
