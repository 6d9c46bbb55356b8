using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Metrics;

namespace RescaledLp.Fast.Cones.Sparse;

/// <summary>
/// Turns weights that nearly cancel the core's rows into a certificate. A rough solve gives rough weights, and rows that could be
/// satisfied fade only by a constant factor a step. So this keeps the heavy rows alone, and projects their weights by Newton's
/// method, dropping each row whose weight the projection all but removes.
/// </summary>
internal sealed class CertificateRefiner<V>(Passes<V> passes, SparseCone<V> cone, AdaptiveMetric<V> metric, ConeCandidates<V> candidates)
    where V : unmanaged, ILanes<V>
{
    /// <summary>The first try is made when this share of the projected weight is negative.</summary>
    private const double FirstDoubt = 1e-2;

    /// <summary>A thin cone looks empty too. After a try that fails, the doubt must fall by this factor, or this many offers pass.</summary>
    private const int Progress = 10, Patience = 10;

    /// <summary>Less than this share of the weight survives the projection when the rows are far from cancelling.</summary>
    private const double LeastMass = 0.5;

    /// <summary>A row that keeps less than this share of its weight in a projection is taken to be one that can be satisfied.</summary>
    private const double LeastKept = 0.3;

    /// <summary>A try has failed when all but this share of the weight is dropped.</summary>
    private const double Collapsed = 1e-3;

    /// <summary>Projections in one try. About four succeed.</summary>
    private const int MostRounds = 20;

    /// <summary>The accuracy of a solve while rows are still being dropped, and the share of a column's terms that is rounding.</summary>
    private const double RoughAccuracy = 0.03, Rounding = 1e-15;

    /// <summary>The proof is tried once no column misses the tolerance by more than this factor.</summary>
    private const double Near = 4;

    private Block<V> weights, rate, sum, sizes;
    private double nextDoubt;
    private int offers;

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace, int rows, int columns)
    {
        (weights, rate) = (workspace.Vector<V>(rows), workspace.Vector<V>(rows));
        (sum, sizes) = (workspace.Vector<V>(columns), workspace.Vector<V>(columns));
        (nextDoubt, offers) = (FirstDoubt, 0);
    }

    /// <summary>
    /// Takes the positive part of projected weights, with its sum and that of the negative part as shares of the weight before. If
    /// they promise enough, refines them, which updates the metric. Returns whether the method should stop.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public bool Offer(MatrixView matrix, Block<V> clipped, double positive, double negative)
    {
        double doubt = negative / positive;
        if (!(positive > LeastMass && doubt < FirstDoubt) || (doubt >= nextDoubt && ++offers < Patience))
        {
            return false;
        }

        (nextDoubt, offers) = (doubt / Progress, 0);
        V least = V.All(doubt * Vectors<V>.LargestSize(clipped));
        for (int i = 0; i < weights.Length; i += V.Count)
        {
            weights.At(i) = clipped.At(i) & V.Greater(clipped.At(i), least);
        }

        return Refine(matrix);
    }

    /// <summary>Writes λA, and returns the largest share of a column's terms that does not cancel.</summary>
    [MethodImpl(Jit.Hot)]
    private double Measure()
    {
        passes.BoundedCombine(cone.Core.View, weights, sum, sizes);
        V worst = default, tiny = V.All(double.Epsilon);
        for (int j = 0; j < sum.Length; j += V.Count)
        {
            worst = V.Max(worst, V.Abs(sum.At(j)) / V.Max(sizes.At(j), tiny));
        }

        return V.Largest(worst);
    }

    [MethodImpl(Jit.Hot)]
    private bool Refine(MatrixView matrix)
    {
        double leastSum = Collapsed * Vectors<V>.Sum(weights);
        for (int round = 0; round < MostRounds; round++)
        {
            // Only a column that does not cancel at all can have one sign.
            double worst = Measure();
            if (worst > 0.5 && cone.OneSigned.SetAside(cone.Core, weights, [], []) > 0)
            {
                worst = Measure();
            }

            if (!(Vectors<V>.Sum(weights) > leastSum) || passes.Budget.Interrupted())
            {
                return false;
            }

            if (worst <= Near * candidates.Tolerance && candidates.TryCertificate(matrix, weights))
            {
                return true;
            }

            if (worst <= Rounding || !metric.TryUpdate(weights, 0))
            {
                return false;
            }

            metric.Solve(sum, Math.Min(RoughAccuracy, Math.Max(worst, Rounding / worst)));
            cone.Times(sum, rate);
            for (int i = 0; i < weights.Length; i += V.Count)
            {
                V kept = V.All(1) - rate.At(i);
                weights.At(i) = (weights.At(i) * kept) & V.Greater(kept, V.All(LeastKept));
            }
        }

        return false;
    }
}
