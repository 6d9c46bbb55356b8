using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Grams;

namespace RescaledLp.Fast.Cones.Paper.Rescalings;

/// <summary>
/// The multi-rank rescaling H += αM (lem:altrescaling, lem:rescalingphaseH). On P∩B the map (I + αM)^½ has
/// ‖Fx‖² ≤ 1 + α‖λA‖ for any α, and α = 1/δmax gains a factor of at least exp(α/5).
/// </summary>
internal sealed class MultiRank<V>(Iterate<V> iterate, PaperNorm<V> norm, bool literal) : Rescaling<V>(iterate, norm)
    where V : unmanaged, ILanes<V>
{
    /// <summary>Keeps I + αM well conditioned, so that the product of the factors stays accurate.</summary>
    private const double LargestAlpha = 1e3;

    /// <summary>With this many squarings the bound on δmax is too large by at most n^(1/128).</summary>
    private const int Squarings = 6;

    [MethodImpl(Jit.Hot)]
    public override void Reset() => Threshold = 1 / (10.0 * Iterate.Rows.Columns);

    [MethodImpl(Jit.Hot)]
    public override RescalingOutcome Apply(in Scratch<V> scratch)
    {
        PaddedMatrix<V> map = scratch.Square;
        double alpha = 1 / BoundTopEigenvalue(scratch.Square, scratch.OtherSquare);
        alpha = literal ? alpha : BestAlpha(alpha, map);
        if (!Iterate.TryFactor(1, alpha, map))
        {
            return RescalingOutcome.Exhausted;
        }

        Norm.Record(alpha);
        return Norm.Apply(map, alpha * Iterate.GradientNorm, scratch);
    }

    /// <summary>δmax ≤ ‖M^p‖^(1/p) in the Frobenius norm, with p a power of two. Each power is scaled to norm 1 before it is squared.</summary>
    [MethodImpl(Jit.Hot)]
    private double BoundTopEigenvalue(PaddedMatrix<V> power, PaddedMatrix<V> next)
    {
        double size = Vectors<V>.Norm(Iterate.Hessian.Entries), logBound = Math.Log(size);
        Vectors<V>.Scale(1 / size, Iterate.Hessian.Entries, power.Entries);
        for (int k = 1; k <= Squarings && !Iterate.Passes.Budget.Interrupted(); k++)
        {
            Squaring<V>.Square(power, next, Iterate.Passes.Budget);
            (power, next) = (next, power);
            size = Vectors<V>.Norm(power.Entries);
            Vectors<V>.Scale(1 / size, power.Entries, power.Entries);
            logBound += Math.Log(size) / (1 << k);
        }

        return Math.Exp(logBound);
    }

    /// <summary>Among the paper's α and its doublings, the one with the largest proven gain.</summary>
    [MethodImpl(Jit.Hot)]
    private double BestAlpha(double paperAlpha, in PaddedMatrix<V> map)
    {
        double best = paperAlpha, bestGain = double.NegativeInfinity;
        for (double alpha = paperAlpha; alpha is > 0 and <= LargestAlpha && Iterate.TryFactor(1, alpha, map); alpha *= 2)
        {
            double gain = Norm.LogGain(map, alpha * Iterate.GradientNorm);
            (best, bestGain) = gain > bestGain ? (alpha, gain) : (best, bestGain);
        }

        return best;
    }
}
