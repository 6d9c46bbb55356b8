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

    private readonly ConeProof<V> proof;
    private readonly ConeTrace<V> trace;
    private readonly Phase<V> phase;
    private int rejections;

    public PaperMethod(Passes<V> passes, ScaledCone<V> cone, ConeProof<V> proof, ConeTrace<V> trace, ConeOptions options)
    {
        (this.proof, this.trace) = (proof, trace);
        Walk = new Walk<V>(passes, cone);
        Norm = new PaperNorm<V>(Walk, cone);
        phase = Phase<V>.Create(Walk, options);
        Rescaling = Rescaling<V>.Create(Walk, Norm, options);
    }

    public Walk<V> Walk { get; }

    public PaperNorm<V> Norm { get; }

    public Rescaling<V> Rescaling { get; }

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace, int rows, int columns)
    {
        Walk.Carve(workspace, rows, columns);
        Norm.Carve(workspace, rows);
        phase.Carve(workspace, columns);
    }

    /// <summary>Works on freshly loaded rows, until the proof says to stop or the budget or the precision runs out.</summary>
    [MethodImpl(Jit.Hot)]
    public void Run(MatrixView matrix)
    {
        Norm.Reset();
        Rescaling.Reset();
        phase.Start();
        rejections = 0;
        while (!EndsAtPoint(matrix) && Walk.Passes.Budget.TryStep())
        {
            if (trace.IsWanted)
            {
                trace.Report(Walk.Slack, Walk.GradientNorm, Norm.LogVolumeGain, Walk.TrialWeights);
            }

            if (Walk.GradientNorm > Rescaling.Threshold)
            {
                phase.Step();
                continue;
            }

            Walk.FormHessian();
            if (TryCertificates(matrix))
            {
                return;
            }

            switch (Rescaling.Apply())
            {
                case RescalingOutcome.Exhausted:
                    return;
                case RescalingOutcome.Rescaled:
                    trace.Rescalings++;
                    phase.Start();
                    break;
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private bool EndsAtPoint(MatrixView matrix) =>
        phase.IsFinished() && (proof.TryPoint(matrix, Walk.Point) || ++rejections == MostRejections);

    /// <summary>λ∘(1 − A·M⁻¹y) cancels the rows exactly, so its positive part is tried, and then λ itself.</summary>
    [MethodImpl(Jit.Hot)]
    private bool TryCertificates(MatrixView matrix)
    {
        Block<V> weights = Walk.Weights, rate = Walk.Rate, candidate = Walk.TrialWeights;
        if (Walk.TryFactor(Nudge, 1))
        {
            Vectors<V>.Scale(1, Walk.Gradient, Walk.Direction);
            Triangular<V>.SolveBoth(Walk.Square, Walk.Direction);
            Walk.MeasureRate();
            for (int i = 0; i < weights.Length; i += V.Count)
            {
                candidate.At(i) = V.Max(V.MultiplySubtract(weights.At(i), rate.At(i), weights.At(i)), default) * Norm.Stretch.At(i);
            }

            if (proof.TryCertificate(matrix, candidate))
            {
                return true;
            }
        }

        Vectors<V>.Multiply(weights, Norm.Stretch, candidate);
        return proof.TryCertificate(matrix, candidate);
    }
}
