using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Programs.Presolve;

/// <summary>Presolve's comparisons. They are relative, so a model's units do not change what is removed.</summary>
internal static class Roundoff
{
    /// <summary>The share of its terms that a sum may be wrong by, after the roundings of a chain of substitutions.</summary>
    public const double Share = 1e-12;

    /// <summary>A difference, or zero if it is only rounding. The first number may be infinite.</summary>
    [MethodImpl(Jit.Inline)]
    public static double Minus(double value, double change) => Math.Abs(value - change) < Share * Math.Abs(change) ? 0 : value - change;
}
