using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Cones.Paper.Phases;

/// <summary>An initial phase of Algorithm 1. After each call the walk holds a point x, convex weights λ and y = λA.</summary>
internal abstract class Phase<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Where a line search stops doubling, which it otherwise never would along a ray inside the cone.</summary>
    protected const double LongestSearch = 1e6;

    protected Phase(Walk<V> walk) => Walk = walk;

    protected Walk<V> Walk { get; }

    /// <summary>The eager method gets the phase that it hands over to.</summary>
    public static Phase<V> Create(Walk<V> walk, ConeOptions options) => options.Method switch
    {
        _ when options.Rounds => new RoundingPhase<V>(walk, options),
        ConeMethod.Gradient => new GradientDescent<V>(walk, options.Literal),
        ConeMethod.SmoothPerceptron => new SmoothPerceptron<V>(walk),
        ConeMethod.Perceptron => new Perceptron<V>(walk),
        _ => new SpectralDescent<V>(walk, options.Literal, LongestSearch),
    };

    [MethodImpl(Jit.Hot)]
    public virtual void Carve(Workspace workspace, int columns)
    {
    }

    /// <summary>Starts afresh on the present rows.</summary>
    [MethodImpl(Jit.Hot)]
    public virtual void Start() => Walk.Restart();

    public abstract void Step();

    /// <summary>Whether x is worth checking. Ax &gt; 0 comes no later than the paper's Φ &lt; 1.</summary>
    [MethodImpl(Jit.Hot)]
    public virtual bool IsFinished() => Walk.LeastSlack() > 0;
}
