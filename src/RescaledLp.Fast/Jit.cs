using System.Runtime.CompilerServices;

namespace RescaledLp.Fast;

/// <summary>How methods on the path of a solve are compiled. Every one of them carries one of these.</summary>
internal static class Jit
{
    /// <summary>Optimised from the first call. Tiered compilation would run the first thirty calls many times slower.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    /// <summary>Hot, and kept out of its caller so that its loop has all the registers.</summary>
    public const MethodImplOptions Loop = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>Always part of its caller.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
}
