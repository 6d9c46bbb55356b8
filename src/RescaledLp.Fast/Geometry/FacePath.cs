using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Factors;

namespace RescaledLp.Fast.Geometry;

/// <summary>
/// Mehrotra's primal-dual path for Ax = s ≥ 0, λA = 0, λ ≥ 0, which is not from the paper. At its end each row has either a
/// positive slack s or a positive multiplier λ (Goldman and Tucker), and the first kind are all the rows that can be made positive.
/// </summary>
internal sealed class FacePath<V>
    where V : unmanaged, ILanes<V>
{
    private const double StepFraction = 0.99;

    /// <summary>The weights λ/s spread without bound, so coordinates change whenever the factor has lost six digits.</summary>
    private const double MostCancellation = 1e6;

    /// <summary>Three folds in a row undo any conditioning that a double can hold.</summary>
    private const int MostFolds = 3;

    /// <summary>x in the coordinates before any fold, λ, and λ/s.</summary>
    public Block<V> Point, Multipliers, Weights;

    private readonly FramedRows<V> work;
    private readonly int m;
    private Block<V> slacks, slackSteps, multiplierSteps, direction, pointStep;

    /// <summary>s − Ax, which is the same in every row.</summary>
    private double excess = 1;

    public FacePath(GeometryRun run, FramedRows<V> work)
    {
        this.work = work;
        (m, int n) = (work.Rows.Rows, work.Rows.Columns);
        run.Allocate(workspace =>
        {
            (Point, direction, pointStep) = (workspace.Vector<V>(n), workspace.Vector<V>(n), workspace.Vector<V>(n));
            (Multipliers, Weights, slacks) = (workspace.Vector<V>(m), workspace.Vector<V>(m), workspace.Vector<V>(m));
            (slackSteps, multiplierSteps) = (workspace.Vector<V>(m), workspace.Vector<V>(m));
        });
        slacks.Span[..m].Fill(1);
        Multipliers.Span[..m].Fill(1);
    }

    /// <summary>Factors the Newton matrix and finds the step that aims at the path's end.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryPredict()
    {
        for (int i = 0; i < m; i++)
        {
            Weights[i] = Multipliers[i] / slacks[i];
        }

        bool factored = work.TryFactor(Weights);
        for (int fold = 0; factored && fold < MostFolds && work.Cancellation() > MostCancellation; fold++)
        {
            work.Fold();
            factored = work.TryFactor(Weights);
        }

        if (factored)
        {
            Vectors<V>.Scale(excess, work.Sum, direction);
            Vectors<V>.Scale(-1, Multipliers, multiplierSteps);
            Solve(excess);
        }

        return factored;
    }

    /// <summary>
    /// Marks the rows whose slack outlasts their multiplier in the predicted step, and returns the largest share by which a
    /// survivor changes. Unlike s &gt; λ, this test does not depend on how near the hyperplane a row lies.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public double Guess(Span<bool> isApart)
    {
        double doubt = 0;
        for (int i = 0; i < m; i++)
        {
            double slackChange = slackSteps[i] / slacks[i], multiplierChange = multiplierSteps[i] / Multipliers[i];
            isApart[i] = slackChange > multiplierChange;
            doubt = Math.Max(doubt, Math.Abs(Math.Max(slackChange, multiplierChange)));
        }

        return doubt;
    }

    /// <summary>Writes the point at the end of the predicted step.</summary>
    public void PredictPoint(Block<V> point)
    {
        work.Passes.Times<One>(work.Frame, direction, point);
        Vectors<V>.AddScaled(1, Point, point);
    }

    /// <summary>Corrects the predicted step towards the path, and takes it.</summary>
    [MethodImpl(Jit.Hot)]
    public void Advance()
    {
        double centering = Math.Pow(1 - (1 / Math.Max(1, SteepestFall())), 3), closing = 1 - centering;
        double target = centering * Vectors<V>.Dot(slacks, Multipliers) / m;
        for (int i = 0; i < m; i++)
        {
            multiplierSteps[i] = ((target - (slackSteps[i] * multiplierSteps[i])) / slacks[i]) - Multipliers[i];
            slackSteps[i] = multiplierSteps[i] + (closing * (Multipliers[i] + (excess * Weights[i])));
        }

        work.Passes.Combine<One>(work.Rows, slackSteps, direction);
        Solve(closing * excess);
        double length = Math.Min(1, StepFraction / SteepestFall());
        work.Passes.Times<One>(work.Frame, direction, pointStep);
        Vectors<V>.AddScaled(length, pointStep, Point);
        Vectors<V>.AddScaled(length, slackSteps, slacks);
        Vectors<V>.AddScaled(length, multiplierSteps, Multipliers);
        excess *= 1 - (length * closing);
    }

    /// <summary>Turns the right-hand side in <see cref="direction"/>, and the multipliers' steps at fixed slacks, into a Newton step.</summary>
    [MethodImpl(Jit.Hot)]
    private void Solve(double closedExcess)
    {
        Triangular<V>.SolveBoth(work.Factor, direction);
        work.Passes.Times<One>(work.Rows, direction, slackSteps);
        for (int i = 0; i < m; i++)
        {
            slackSteps[i] -= closedExcess;
            multiplierSteps[i] -= Weights[i] * slackSteps[i];
        }
    }

    [MethodImpl(Jit.Hot)]
    private double SteepestFall()
    {
        double fall = 0;
        for (int i = 0; i < m; i++)
        {
            fall = Math.Max(fall, -Math.Min(slackSteps[i] / slacks[i], multiplierSteps[i] / Multipliers[i]));
        }

        return fall;
    }
}
