using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Cones.Paper.Rescalings;

/// <summary>
/// The multi-rank rescaling H += αM (lem:altrescaling, lem:rescalingphaseH). On P∩B the map (I + αM)^½ has
/// ‖Fx‖² ≤ 1 + α‖λA‖ for any α, and α = 1/δmax gains a factor of at least exp(α/5).
/// </summary>
internal sealed class MultiRank<V>(Walk<V> walk, PaperNorm<V> norm, bool literal) : Rescaling<V>(walk, norm)
    where V : unmanaged, ILanes<V>
{
    /// <summary>Keeps I + αM well conditioned, so that the product of the factors stays accurate.</summary>
    private const double LargestAlpha = 1e3;

    /// <summary>With this many squarings the bound on δmax is too large by at most n^(1/128).</summary>
    private const int Squarings = 6;

    [MethodImpl(Jit.Hot)]
    public override void Reset() => Threshold = 1 / (10.0 * Walk.Rows.Columns);

    [MethodImpl(Jit.Hot)]
    public override RescalingOutcome Apply()
    {
        double alpha = 1 / BoundTopEigenvalue();
        alpha = literal ? alpha : BestAlpha(alpha);
        if (!Walk.TryFactor(1, alpha))
        {
            return RescalingOutcome.Exhausted;
        }

        Norm.Record(alpha);
        return Norm.Apply(alpha * Walk.GradientNorm);
    }

    /// <summary>δmax ≤ ‖M^p‖^(1/p) in the Frobenius norm, with p a power of two. Each power is scaled to norm 1 before it is squared.</summary>
    [MethodImpl(Jit.Hot)]
    private double BoundTopEigenvalue()
    {
        double size = Vectors<V>.Norm(Walk.Hessian.Entries), logBound = Math.Log(size);
        Vectors<V>.Scale(1 / size, Walk.Hessian.Entries, Walk.Square.Entries);
        for (int k = 1; k <= Squarings && !Walk.Passes.Budget.Interrupted(); k++)
        {
            Walk.SquareAgain();
            size = Vectors<V>.Norm(Walk.Square.Entries);
            Vectors<V>.Scale(1 / size, Walk.Square.Entries, Walk.Square.Entries);
            logBound += Math.Log(size) / (1 << k);
        }

        return Math.Exp(logBound);
    }

    /// <summary>Among the paper's α and its doublings, the one with the largest proven gain.</summary>
    [MethodImpl(Jit.Hot)]
    private double BestAlpha(double paperAlpha)
    {
        double best = paperAlpha, bestGain = double.NegativeInfinity;
        for (double alpha = paperAlpha; alpha is > 0 and <= LargestAlpha && Walk.TryFactor(1, alpha); alpha *= 2)
        {
            double gain = Norm.LogGain(alpha * Walk.GradientNorm);
            (best, bestGain) = gain > bestGain ? (alpha, gain) : (best, bestGain);
        }

        return best;
    }
}
