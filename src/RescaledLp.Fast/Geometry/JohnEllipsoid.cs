using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Products;

namespace RescaledLp.Fast.Geometry;

/// <summary>
/// Rounds a bounded polytope from a point inside. The working rows are Bᵢ = Aᵢ·Frame/sᵢ for the slacks s at the centre, and every step
/// folds H = Σwᵢ BᵢBᵢᵀ into them. Then σᵢ = ‖Bᵢ‖², and the Newton step for −Σwᵢ log sᵢ is Σwᵢ Bᵢ. John's ellipsoid is where that sum
/// is zero and w = w∘σ, and near there the ratio is near n.
/// </summary>
internal sealed class JohnEllipsoid<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The promised ratio, and the one aimed at, which leaves room for the bounds on rounding. Both are multiples of n.</summary>
    private const double PromisedRatio = 1.1, AimedRatio = 1.08;

    /// <summary>Once every σ is below this the weights rest, and centring alone reaches the aim.</summary>
    private const double GoodLeverage = 1.05;

    /// <summary>Weights change only while the Newton step moves no slack by more than this share: far from the centre σ misleads.</summary>
    private const double Centred = 0.5;

    /// <summary>All rows together keep this share of the weight, so that one that was far can come back in a few steps.</summary>
    private const double WeightFloor = 1e-4;

    /// <summary>A step doubles a slack at most, so these reach the centre from a point that is 1e-300 from the boundary.</summary>
    private const int MostSteps = 2000;

    /// <summary>A proof that fails this often is limited by rounding.</summary>
    private const int MostProofs = 4;

    private readonly GeometryRun run;
    private readonly PolytopeCone cone;
    private readonly FramedRows<V> work;
    private readonly int m, n;
    private Block<V> center, move, weights, leverages, rates, slacks, errors;

    public JohnEllipsoid(GeometryRun run, PolytopeCone cone)
    {
        (this.run, this.cone, m, n) = (run, cone, cone.Normals.Rows, cone.Normals.Columns);
        work = new FramedRows<V>(run, m, n, n);
        run.Allocate(workspace =>
        {
            (center, move) = (workspace.Vector<V>(n), workspace.Vector<V>(n));
            (weights, leverages, rates) = (workspace.Vector<V>(m), workspace.Vector<V>(m), workspace.Vector<V>(m));
            (slacks, errors) = (workspace.Vector<V>(m), workspace.Vector<V>(m));
        });
    }

    /// <summary>The checked ellipsoid, or null if the run stopped or no proof passed.</summary>
    public PolytopeRounding? Round(double[] inside)
    {
        inside.CopyTo(center.Span);
        weights.Span[..m].Fill((double)n / m);
        if (!TryLoad())
        {
            return null;
        }

        ChooseUnits();
        for (int step = 0, proofs = 0; step < MostSteps && proofs < MostProofs && run.Budget.TryStep() && work.TryFactor(weights); step++)
        {
            work.Fold();
            double leverage = MeasureLeverages();
            if (Ratio(Math.Sqrt(leverage), Vectors<V>.Norm(work.Sum), 1) > AimedRatio * n)
            {
                if (MeasureRates() <= Centred && leverage > GoodLeverage)
                {
                    Reweigh();
                }

                Recentre();
            }
            else if (!TryLoad())
            {
                return null;
            }
            else if (TryProve() is { } answer)
            {
                return answer;
            }
            else
            {
                proofs++;
            }
        }

        return null;
    }

    /// <summary>Writes Aᵢ/sᵢ from the caller's data, and the relative error of each slack. False unless the centre is surely inside.</summary>
    [MethodImpl(Jit.Hot)]
    private bool TryLoad()
    {
        work.Passes.BoundedTimes(cone.Normals, center, slacks, errors);
        for (int i = 0; i < m; i++)
        {
            slacks[i] += cone.Lifted[i, n];
            errors[i] = (n + 2) * BoundedProducts<V>.Roundoff * (errors[i] + Math.Abs(cone.Lifted[i, n])) / slacks[i];
            if (!(slacks[i] > 0))
            {
                return false;
            }

            cone.Normals.Row(i).CopyTo(work.Rows.Row(i));
            Vectors<V>.Scale(1 / slacks[i], work.Rows.Row(i), work.Rows.Row(i));
        }

        return !run.Budget.Interrupted();
    }

    /// <summary>Starts with the frame that gives each column a largest entry of one, so that no square overflows.</summary>
    private void ChooseUnits()
    {
        for (int i = 0; i < m; i++)
        {
            for (int j = 0; j < move.Length; j += V.Count)
            {
                move.At(j) = V.Max(move.At(j), V.Abs(work.Rows.Row(i).At(j)));
            }
        }

        for (int j = 0; j < n; j++)
        {
            work.Frame[j, j] = 1 / move[j];
        }

        work.Passes.MultiplyRows(work.Rows, work.Frame);
    }

    [MethodImpl(Jit.Hot)]
    private double MeasureLeverages()
    {
        double largest = 0;
        for (int i = 0; i < m; i++)
        {
            leverages[i] = Vectors<V>.Dot(work.Rows.Row(i), work.Rows.Row(i));
            largest = Math.Max(largest, leverages[i]);
        }

        return largest;
    }

    /// <summary>Finds the share by which the Newton step moves each slack, and returns the largest.</summary>
    private double MeasureRates()
    {
        work.Passes.Times<One>(work.Rows, work.Sum, rates);
        return Vectors<V>.LargestSize(rates);
    }

    /// <summary>Takes the Newton step, damped so that it stays inside.</summary>
    [MethodImpl(Jit.Hot)]
    private void Recentre()
    {
        work.Passes.Times<One>(work.Frame, work.Sum, move);
        double length = 1 / (1 + Vectors<V>.LargestSize(rates));
        Vectors<V>.AddScaled(length, move, center);
        for (int i = 0; i < m; i++)
        {
            Vectors<V>.Scale(1 / (1 + (length * rates[i])), work.Rows.Row(i), work.Rows.Row(i));
        }
    }

    /// <summary>Sets w ← w∘σ^¾ with a sum of n, and aims the Newton step anew. The full power swings back and forth even on an interval.</summary>
    [MethodImpl(Jit.Hot)]
    private void Reweigh()
    {
        for (int i = 0; i < m; i++)
        {
            weights[i] = Math.Max(weights[i] * Math.Sqrt(leverages[i] * Math.Sqrt(leverages[i])), WeightFloor * n / m);
        }

        Vectors<V>.Scale(n / Vectors<V>.Sum(weights), weights, weights);
        work.Passes.Combine<One>(work.Rows, weights, work.Sum);
        MeasureRates();
    }

    /// <summary>
    /// With bᵢ = Bᵢ/reach, a point u of the polytope has −1 ≤ bᵢ·u ≤ ‖u‖. Summing wᵢ(bᵢ·u + 1)(‖u‖ − bᵢ·u) ≥ 0 bounds ‖u‖ by this.
    /// </summary>
    /// <param name="reach">At least the largest ‖Bᵢ‖.</param>
    /// <param name="drift">At least ‖Σwᵢ Bᵢ‖.</param>
    /// <param name="eigenvalue">At most the least eigenvalue of H.</param>
    private double Ratio(double reach, double drift, double eigenvalue)
    {
        double room = (eigenvalue / reach) - drift;
        return room > 0 ? ((Vectors<V>.Sum(weights) * reach) + drift) / room : double.PositiveInfinity;
    }

    /// <summary>Proves the ratio on freshly loaded rows, with every rounding counted against it. Leaves them in the frame.</summary>
    [MethodImpl(Jit.Hot)]
    private PolytopeRounding? TryProve()
    {
        double rowError = (n + 6) * BoundedProducts<V>.Roundoff, sumError = (m + n + 6.0) * BoundedProducts<V>.Roundoff;
        for (int j = 0; j < n; j++)
        {
            move[j] = Vectors<V>.Norm(work.Frame.Row(j));
        }

        for (int i = 0; i < m; i++)
        {
            V size = default;
            for (int j = 0; j < move.Length; j += V.Count)
            {
                size += V.Abs(work.Rows.Row(i).At(j)) * move.At(j);
            }

            rates[i] = rowError * V.Sum(size);
        }

        work.Passes.MultiplyRows(work.Rows, work.Frame);
        work.FormGram(weights);
        MeasureLeverages();
        double reach = 0, drift = Vectors<V>.Norm(work.Sum), spread = 0;
        for (int i = 0; i < m; i++)
        {
            // How far the true Bᵢ can be from the computed one, through its products and through its slack.
            double length = Math.Sqrt(leverages[i]);
            double error = (rates[i] + (length * (errors[i] + sumError))) / Math.Max(0, 1 - errors[i]);
            (reach, drift, spread) = (Math.Max(reach, length + error), drift + (weights[i] * error), spread + (weights[i] * error * error));
        }

        double singularValue = Math.Sqrt(1 - DistanceFromIdentity(work.Gram) - (sumError * work.Gram.Trace())) - Math.Sqrt(spread);
        double ratio = Ratio(reach, drift, singularValue * singularValue) * (1 + sumError);
        if (!(singularValue > 0 && ratio <= PromisedRatio * n) || run.Budget.Interrupted())
        {
            return null;
        }

        double[,] transform = new double[n, n];
        for (int i = 0; i < n; i++)
        {
            for (int j = i; j < n; j++)
            {
                transform[i, j] = work.Frame[i, j] / reach;
            }
        }

        return new PolytopeRounding(PolytopeStatus.Rounded, run.Budget.Steps)
        {
            Center = center.Span[..n].ToArray(),
            Transform = transform,
            Ratio = ratio,
            Weights = cone.ToCaller(weights),
        };
    }

    /// <summary>In the Frobenius norm, which bounds how far any eigenvalue is from one.</summary>
    private static double DistanceFromIdentity(in PaddedMatrix<V> gram)
    {
        gram.Mirror();
        gram.AddToDiagonal(-1);
        double distance = Vectors<V>.Norm(gram.Entries);
        gram.AddToDiagonal(1);
        return distance;
    }
}
