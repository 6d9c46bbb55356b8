using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Programs.InteriorPoint;

/// <summary>How the self-dual path is followed. Dense programs take a few steps, and sparse ones tens, so they gain from different rules.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly struct PathRules(double stepFraction, double startSize, bool splitsSteps)
{
    /// <summary>The share of the way to the boundary that a step goes.</summary>
    public readonly double StepFraction = stepFraction;

    /// <summary>The least slack at the start, and the largest multiplier.</summary>
    public readonly double StartSize = startSize;

    /// <summary>Whether the primal and the dual half each go as far as they can.</summary>
    public readonly bool SplitsSteps = splitsSteps;

    public static PathRules Dense
    {
        [MethodImpl(Jit.Inline)]
        get => new(0.98, 1, false);
    }

    /// <summary>A sparse program's values add up along chains of rows, so its optimum is larger than its typical bound and cost.</summary>
    public static PathRules Sparse
    {
        [MethodImpl(Jit.Inline)]
        get => new(0.995, 10, true);
    }
}
