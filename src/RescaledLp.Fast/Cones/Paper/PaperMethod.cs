using System.Runtime.CompilerServices;
using RescaledLp.Fast.Cones.Paper.Phases;
using RescaledLp.Fast.Cones.Paper.Rescalings;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Factors;

namespace RescaledLp.Fast.Cones.Paper;

/// <summary>
/// The paper's Algorithms 1 and 2: an initial phase runs until it is inside the cone or has ‖λA‖ ≤ Δ, and then a rescaling
/// widens the cone and the phase starts again. The paper assumes that there is a point; we also look for a certificate.
/// </summary>
internal sealed class PaperMethod<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Points inside the working rows that fail on the caller's, after which rounding has made the two cones differ.</summary>
    private const int MostRejections = 256;

    /// <summary>Added to the diagonal of M, whose trace is 1, so that it can be factored when the rows do not span.</summary>
    private const double Nudge = 1e-14;

    private readonly ConeCandidates<V> candidates;
    private readonly ConeTrace<V> trace;
    private readonly Phase<V> phase;
    private Scratch<V> scratch;
    private int rejections;

    public PaperMethod(Passes<V> passes, ScaledCone<V> cone, ConeCandidates<V> candidates, ConeTrace<V> trace, ConeOptions options)
    {
        (this.candidates, this.trace) = (candidates, trace);
        Iterate = new DenseIterate<V>(passes, cone);
        Norm = new PaperNorm<V>(Iterate, cone);
        phase = Phase<V>.Create(Iterate, options);
        Rescaling = Rescaling<V>.Create(Iterate, Norm, options);
    }

    public DenseIterate<V> Iterate { get; }

    public PaperNorm<V> Norm { get; }

    public Rescaling<V> Rescaling { get; }

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace, int rows, int columns)
    {
        Iterate.Carve(workspace, rows, columns);
        Norm.Carve(workspace, rows);
        phase.Carve(workspace, columns);
        scratch = new Scratch<V>(workspace, rows, columns, columns);
    }

    /// <summary>Works on freshly loaded rows, until the proof says to stop or the budget or the precision runs out.</summary>
    [MethodImpl(Jit.Hot)]
    public void Run(MatrixView matrix)
    {
        Norm.Reset();
        Rescaling.Reset();
        phase.Start(scratch);
        rejections = 0;
        while (!EndsAtPoint(matrix) && Iterate.Passes.Budget.TryStep())
        {
            if (trace.IsWanted)
            {
                trace.Report(Iterate.Slack, Iterate.GradientNorm, Norm.LogVolumeGain, scratch.PerRow);
            }

            if (Iterate.GradientNorm > Rescaling.Threshold)
            {
                phase.Step(scratch);
                continue;
            }

            Iterate.FormHessian(scratch.PerRow);
            if (TryCertificates(matrix))
            {
                return;
            }

            switch (Rescaling.Apply(scratch))
            {
                case RescalingOutcome.Exhausted:
                    return;
                case RescalingOutcome.Rescaled:
                    trace.Rescalings++;
                    phase.Start(scratch);
                    break;
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private bool EndsAtPoint(MatrixView matrix) =>
        phase.IsFinished() && (candidates.TryPoint(matrix, Iterate.Point) || ++rejections == MostRejections);

    /// <summary>λ∘(1 − A·M⁻¹y) cancels the rows exactly, so its positive part is tried, and then λ itself.</summary>
    [MethodImpl(Jit.Hot)]
    private bool TryCertificates(MatrixView matrix)
    {
        Block<V> weights = Iterate.Weights, direction = scratch.PerColumn, rate = scratch.PerRow, candidate = scratch.OtherPerRow;
        if (Iterate.TryFactor(Nudge, 1, scratch.Square))
        {
            Vectors<V>.Scale(1, Iterate.Gradient, direction);
            Triangular<V>.SolveBoth(scratch.Square, direction);
            Iterate.Times(direction, rate);
            for (int i = 0; i < weights.Length; i += V.Count)
            {
                candidate.At(i) = V.Max(V.MultiplySubtract(weights.At(i), rate.At(i), weights.At(i)), default) * Norm.RowScale.At(i);
            }

            if (candidates.TryCertificate(matrix, candidate))
            {
                return true;
            }
        }

        Vectors<V>.Multiply(weights, Norm.RowScale, candidate);
        return candidates.TryCertificate(matrix, candidate);
    }
}
