using System.Runtime.CompilerServices;
using RescaledLp.Fast.Cones.Paper.Rescalings;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Factors;

namespace RescaledLp.Fast.Cones.Paper;

/// <summary>
/// The norm H of Algorithm 2. Under multi-rank rescaling H = I + Σhᵢ AᵢAᵢᵀ over the equilibrated rows, and h is the state of
/// record. Its factor is a cache, held as the cone's frame L⁻ᵀ. H's condition number reaches 1/ρ², so the factor is only ever
/// multiplied by that of a well-conditioned update, and never computed from H.
/// </summary>
internal sealed class PaperNorm<V>(Walk<V> walk, ScaledCone<V> cone)
    where V : unmanaged, ILanes<V>
{
    /// <summary>log 1e-20. Once the cone is known to hold no wider ball, the working rows are rounding noise.</summary>
    private const double LogLeastRadius = -46;

    /// <summary>A longer stretch of a row would overflow h.</summary>
    private const double LongestStretch = 1e140;

    /// <summary>h.</summary>
    public Block<V> RowWeights;

    /// <summary>1/‖Aᵢ‖ in the norm of H⁻¹: a working row is Stretchᵢ·Aᵢ·Frame.</summary>
    public Block<V> Stretch;

    /// <summary>No point of the cone and the first unit ball has a larger log ‖x‖_H.</summary>
    private double logGrowth;

    /// <summary>A lower bound on log(μ(H)/μ(I)).</summary>
    public double LogVolumeGain { get; private set; }

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace, int rows)
    {
        RowWeights = workspace.Vector<V>(rows);
        Stretch = workspace.Vector<V>(rows);
    }

    /// <summary>H = I, on freshly loaded rows.</summary>
    [MethodImpl(Jit.Hot)]
    public void Reset()
    {
        Vectors<V>.Fill(RowWeights, 0);
        Vectors<V>.Fill(Stretch, 1);
        (LogVolumeGain, logGrowth) = (0, 0);
    }

    /// <summary>Records H += αM in h.</summary>
    [MethodImpl(Jit.Hot)]
    public void Record(double alpha)
    {
        Vectors<V>.Multiply(Stretch, Stretch, walk.TrialWeights);
        Vectors<V>.Multiply(walk.Weights, walk.TrialWeights, walk.TrialWeights);
        Vectors<V>.AddScaled(alpha, walk.TrialWeights, RowWeights);
    }

    /// <summary>
    /// The volume that a map F gains at least, as a logarithm: det F, less what it takes to shrink F(P∩B) back into the ball.
    /// F is the factor in the walk's square, and ‖Fx‖² ≤ 1 + <paramref name="excess"/> on P∩B.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public double LogGain(double excess) => Cholesky<V>.LogDeterminant(walk.Square) - (walk.Rows.Columns * Math.Log(1 + excess) / 2);

    /// <summary>Applies that map F: L ← L·Fᵀ, and the rows become A·F⁻¹ with unit length again.</summary>
    [MethodImpl(Jit.Hot)]
    public RescalingOutcome Apply(double excess)
    {
        LogVolumeGain += LogGain(excess);
        logGrowth += Math.Log(1 + excess) / 2;
        Triangular<V>.Invert(walk.Square, walk.OtherSquare, walk.Passes.Budget);
        cone.Transform(walk.OtherSquare);
        Vectors<V>.Fill(walk.Direction, 1);
        walk.Passes.Normalize(cone.Rows.View, walk.Direction, cone.Rows, walk.TrialWeights, walk.TrialGradient);
        Vectors<V>.Multiply(Stretch, walk.TrialWeights, Stretch);

        // ρⁿ ≤ μ(I) ≤ 1/gain, and at the centre x of a ball of radius ρ each row has ρ ≤ Aᵢ·x ≤ ‖x‖_H/Stretchᵢ.
        double stretch = Vectors<V>.LargestSize(Stretch);
        double logRadius = Math.Min(-LogVolumeGain / cone.Rows.Columns, logGrowth - Math.Log(stretch));
        return logRadius > LogLeastRadius && stretch < LongestStretch ? RescalingOutcome.Rescaled : RescalingOutcome.Exhausted;
    }
}
