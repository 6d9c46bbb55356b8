using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Metrics;

namespace RescaledLp.Fast.Programs;

/// <summary>What both methods for linear programs work with: the program as given and as scaled, the polish, and the proofs.</summary>
internal sealed class LpParts<V>
    where V : unmanaged, ILanes<V>
{
    public readonly Budget Budget = new();
    public readonly GivenProgram<V> Given = new();
    public readonly Passes<V> Passes;
    public readonly ScaledProgram<V> Scaled;
    public readonly DenseMetric<V> Gram;
    public readonly Polish<V> Polish;
    public readonly OptimumProof<V> Optimum;
    public readonly RayProofs<V> Rays;
    private readonly Action<LpProgress>? progress;

    public LpParts(LpOptions options)
    {
        progress = options.Progress;
        Passes = new Passes<V>(options.Threads, Budget);
        Scaled = new ScaledProgram<V>(Passes, Given);
        Gram = new DenseMetric<V>(Passes);
        Polish = new Polish<V>(Passes, Given, Scaled, Gram);
        Optimum = new OptimumProof<V>(Passes, Given, Scaled);
        Rays = new RayProofs<V>(Passes, Given, Scaled);
    }

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace, int rows, int columns)
    {
        Passes.Carve(workspace, Math.Max(rows, columns), columns, Math.Min(rows, columns));
        Given.Carve(workspace, rows, columns);
        Scaled.Carve(workspace, rows, columns);
        Gram.Carve(workspace, Scaled.Matrix);
        Polish.Carve(workspace);
        Optimum.Carve(workspace);
        Rays.Carve(workspace);
    }

    /// <summary>Tells the caller of a scaled objective value.</summary>
    [MethodImpl(Jit.Hot)]
    public void Report(double value, double gap) =>
        progress?.Invoke(new LpProgress { Step = Budget.Steps, Objective = Given.Sense * ((value * Scaled.ObjectiveUnit) + Given.Offset), Gap = gap });
}
