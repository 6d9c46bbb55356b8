using System.Runtime.CompilerServices;
using RescaledLp.Fast.Cones.Faces;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Metrics;

namespace RescaledLp.Fast.Cones.Sparse;

/// <summary>
/// What the eager method hands a sparse cone over to. One softmax over all rows mends only the worst few at a time when a long
/// cone is thin in many places. The primal-dual path gives each row a weight of its own, and mends them together.
/// </summary>
internal sealed class PathMethod<V>(
    Budget budget, SparseCone<V> cone, AdaptiveMetric<V> metric, CertificateRefiner<V> refiner, ConeCandidates<V> candidates, ConeTrace<V> trace)
    where V : unmanaged, ILanes<V>
{
    /// <summary>Three times what the thinnest cones that double precision can tell have taken.</summary>
    private const int MostSteps = 90;

    private readonly FacePath<V> path = new(new SparsePathRows<V>(cone, metric));
    private Block<V> point, slack, clipped;

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace, int rows, int columns)
    {
        path.Carve(workspace, rows, columns);
        (point, slack, clipped) = (workspace.Vector<V>(columns), workspace.Vector<V>(rows), workspace.Vector<V>(rows));
    }

    /// <summary>Runs until the proof says to stop, or the steps, the budget or the precision run out.</summary>
    [MethodImpl(Jit.Hot)]
    public void Run(MatrixView matrix)
    {
        path.Start();
        for (int step = 0; step < MostSteps && budget.TryStep() && path.TryPredict(); step++)
        {
            trace.Rescalings++;
            path.PredictPoint(point);
            if (TryPoint(matrix, path.Point, reports: true) || TryPoint(matrix, point, reports: false))
            {
                return;
            }

            // The refiner updates the metric, so the path finishes with it first.
            (double positive, double negative) = path.PredictMultipliers(clipped);
            path.Advance();
            if (refiner.Offer(matrix, clipped, positive, negative))
            {
                return;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private bool TryPoint(MatrixView matrix, Block<V> x, bool reports)
    {
        cone.Times(x, slack);
        slack.Span[cone.RowCount..].Fill(Softmax<V>.Absent);
        if (reports && trace.IsWanted)
        {
            trace.Report(slack, 0, 0, clipped);
        }

        bool isInside = true;
        for (int i = 0; i < cone.RowCount && isInside; i++)
        {
            isInside = slack[i] > 0;
        }

        return isInside && candidates.TryPoint(matrix, x);
    }
}
