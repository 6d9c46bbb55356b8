using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Programs.Simplex;

/// <summary>Small shifts that break ties between ratios. Each depends only on its variable, so a solve repeats exactly.</summary>
internal static class Perturbation
{
    /// <summary>Well above the ratio tests' tolerance, and small enough that few pivots undo it.</summary>
    private const double Share = 5e-7;

    /// <summary>A positive shift for a bound or a cost.</summary>
    [MethodImpl(Jit.Inline)]
    public static double Of(int variable, double value)
    {
        ulong hash = (uint)(variable + 1) * 0x9E3779B97F4A7C15;
        hash = (hash ^ (hash >> 32)) * 0xD6E8FEB86659FD93;
        return Share * (1 + double.MinNative(Math.Abs(value), 1e3)) * (1 + ((int)(hash >> 40) * (1.0 / (1 << 24))));
    }
}
