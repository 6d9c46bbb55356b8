using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Factors;

namespace RescaledLp.Fast.Cones.Paper.Rescalings;

/// <summary>
/// Doubles a direction c = Σ λᵢAᵢ, summed over some of the rows. The cone's width along c is at most ‖λA‖/‖c‖,
/// and each kind's threshold makes that at most 1/(3√n), which gains a factor of 3/2 in volume.
/// </summary>
internal abstract class ThinDirection<V>(DenseIterate<V> iterate, PaperNorm<V> norm) : Rescaling<V>(iterate, norm)
    where V : unmanaged, ILanes<V>
{
    /// <summary>The ‖c‖ that this kind of choice reaches.</summary>
    protected abstract double PromisedLength { get; }

    /// <summary>The ‖c‖ of the random-hyperplane lemma.</summary>
    protected double HyperplaneLength
    {
        [MethodImpl(Jit.Inline)]
        get => 1 / (4 * Math.Sqrt(Math.PI * Iterate.Rows.Columns));
    }

    [MethodImpl(Jit.Hot)]
    public override void Reset() => Threshold = PromisedLength / (3 * Math.Sqrt(Iterate.Rows.Columns));

    /// <summary>
    /// For a unit c the paper's map is I + ccᵀ. We apply the Cholesky factor of its square I + 3ccᵀ, which differs from it by a
    /// rotation and keeps the frame triangular.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public override RescalingOutcome Apply(in Scratch<V> scratch)
    {
        (Block<V> thin, PaddedMatrix<V> map) = (scratch.OtherPerColumn, scratch.Square);
        double length = Choose(thin, scratch), width = Iterate.GradientNorm / length;
        Vectors<V>.Fill(map.Entries, 0);
        for (int j = 0; j < Iterate.Rows.Columns; j++)
        {
            Vectors<V>.Scale(3 * thin[j] / (length * length), thin, map.Row(j));
        }

        map.AddToDiagonal(1);
        return Cholesky<V>.TryFactor(map, Iterate.Passes.Budget) ? Norm.Apply(map, 3 * width * width, scratch) : RescalingOutcome.Exhausted;
    }

    /// <summary>Writes c, which may lie in the scratch's second vector of columns, and returns ‖c‖.</summary>
    public abstract double Choose(Block<V> thin, in Scratch<V> scratch);

    /// <summary>
    /// Chooses the rows on one side of a hyperplane g, given Ag, which is overwritten. The random-hyperplane lemma bounds the two
    /// sides together, so the better one is taken.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    protected double ChooseBetterSide(Block<V> side, Block<V> thin, Block<V> other)
    {
        for (int i = 0; i < side.Length; i += V.Count)
        {
            side.At(i) = Iterate.Weights.At(i) & V.Greater(side.At(i), default);
        }

        Iterate.Combine(side, thin);
        Vectors<V>.Scale(1, Iterate.Gradient, other);
        Vectors<V>.AddScaled(-1, thin, other);
        if (Vectors<V>.Norm(other) > Vectors<V>.Norm(thin))
        {
            Vectors<V>.Scale(1, other, thin);
        }

        return Vectors<V>.Norm(thin);
    }
}
