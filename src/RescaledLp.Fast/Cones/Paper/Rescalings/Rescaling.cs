using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Cones.Paper.Rescalings;

internal enum RescalingOutcome
{
    /// <summary>The rows changed, so the phase starts again.</summary>
    Rescaled,

    /// <summary>The phase goes on where it is.</summary>
    Unchanged,

    /// <summary>There is nothing more to gain.</summary>
    Exhausted,
}

/// <summary>A rescaling phase of Algorithm 1.</summary>
internal abstract class Rescaling<V>
    where V : unmanaged, ILanes<V>
{
    protected Rescaling(DenseIterate<V> iterate, PaperNorm<V> norm) => (Iterate, Norm) = (iterate, norm);

    /// <summary>Δ: the initial phase ends when ‖λA‖ is no larger.</summary>
    public double Threshold { get; protected set; }

    protected DenseIterate<V> Iterate { get; }

    protected PaperNorm<V> Norm { get; }

    public static Rescaling<V> Create(DenseIterate<V> iterate, PaperNorm<V> norm, ConeOptions options) => options.Rescaling switch
    {
        ConeRescaling.ThinRandom => new ThinRandom<V>(iterate, norm, options.Seed),
        ConeRescaling.ThinDerandomized => new ThinDerandomized<V>(iterate, norm),
        ConeRescaling.ThinHeaviest => new ThinHeaviest<V>(iterate, norm),
        ConeRescaling.None => new NoRescaling<V>(iterate, norm),
        _ => new MultiRank<V>(iterate, norm, options.Literal),
    };

    /// <summary>Sets the threshold for the loaded rows, and forgets any earlier run.</summary>
    public abstract void Reset();

    /// <summary>Rescales, given an iterate with ‖λA‖ ≤ Δ whose Hessian is formed.</summary>
    public abstract RescalingOutcome Apply(in Scratch<V> scratch);
}
