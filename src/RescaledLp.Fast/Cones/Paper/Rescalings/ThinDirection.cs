using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Factors;

namespace RescaledLp.Fast.Cones.Paper.Rescalings;

/// <summary>
/// Doubles a direction c = Σ λᵢAᵢ, summed over some of the rows. The cone's width along c is at most ‖λA‖/‖c‖ (lem:widthsubset),
/// and each kind's threshold makes that at most 1/(3√n), which gains a factor of 3/2 (lem:volincrease).
/// </summary>
internal abstract class ThinDirection<V>(Walk<V> walk, PaperNorm<V> norm) : Rescaling<V>(walk, norm)
    where V : unmanaged, ILanes<V>
{
    /// <summary>The ‖c‖ that this kind of choice reaches.</summary>
    protected abstract double PromisedLength { get; }

    /// <summary>The ‖c‖ of lem:gaussian.</summary>
    protected double HyperplaneLength
    {
        [MethodImpl(Jit.Inline)]
        get => 1 / (4 * Math.Sqrt(Math.PI * Walk.Rows.Columns));
    }

    [MethodImpl(Jit.Hot)]
    public override void Reset() => Threshold = PromisedLength / (3 * Math.Sqrt(Walk.Rows.Columns));

    /// <summary>
    /// For a unit c the paper's map is I + ccᵀ. We apply the Cholesky factor of its square I + 3ccᵀ, which differs from it by a
    /// rotation and keeps the frame triangular.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public override RescalingOutcome Apply()
    {
        double length = Choose(), width = Walk.GradientNorm / length;
        Block<V> thin = Walk.TrialGradient;
        Vectors<V>.Fill(Walk.Square.Entries, 0);
        for (int j = 0; j < Walk.Rows.Columns; j++)
        {
            Vectors<V>.Scale(3 * thin[j] / (length * length), thin, Walk.Square.Row(j));
        }

        Walk.Square.AddToDiagonal(1);
        return Cholesky<V>.TryFactor(Walk.Square, Walk.Passes.Budget) ? Norm.Apply(3 * width * width) : RescalingOutcome.Exhausted;
    }

    /// <summary>Leaves c in the walk's trial gradient, and returns ‖c‖.</summary>
    public abstract double Choose();

    /// <summary>
    /// Chooses the rows on one side of a hyperplane g, given Ag as the walk's rate. lem:gaussian bounds the two sides together,
    /// so the better one is taken.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    protected double ChooseBetterSide()
    {
        Block<V> side = Walk.TrialWeights, thin = Walk.TrialGradient, other = Walk.Direction;
        for (int i = 0; i < side.Length; i += V.Count)
        {
            side.At(i) = Walk.Weights.At(i) & V.Greater(Walk.Rate.At(i), default);
        }

        Walk.Passes.Combine<One>(Walk.Rows, side, thin);
        Vectors<V>.Scale(1, Walk.Gradient, other);
        Vectors<V>.AddScaled(-1, thin, other);
        if (Vectors<V>.Norm(other) > Vectors<V>.Norm(thin))
        {
            Vectors<V>.Scale(1, other, thin);
        }

        return Vectors<V>.Norm(thin);
    }
}
