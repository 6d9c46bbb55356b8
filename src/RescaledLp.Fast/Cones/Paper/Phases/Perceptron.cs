using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Cones.Paper.Phases;

/// <summary>
/// The classical perceptron: add the most violated row to x. λ is each row's share of the t turns, so λA = x/t. A violated
/// row adds at most 1 to ‖x‖², so ‖λA‖ ≤ 1/√t and a phase takes at most 1/Δ² steps.
/// </summary>
internal sealed class Perceptron<V>(Walk<V> walk) : Phase<V>(walk)
    where V : unmanaged, ILanes<V>
{
    private int turns;

    /// <summary>Takes the first turn at once, since there is no λ before it.</summary>
    [MethodImpl(Jit.Hot)]
    public override void Start()
    {
        Walk.Restart();
        turns = 0;
        Step();
    }

    [MethodImpl(Jit.Hot)]
    public override void Step()
    {
        // An interrupted pass may have left NaN, which is not found.
        int row = Math.Max(0, Walk.Slack.Span[..Walk.Rows.Rows].IndexOf(Walk.LeastSlack()));
        double share = 1.0 / ++turns;
        Vectors<V>.AddScaled(1, Walk.Rows.Row(row), Walk.Point);
        Walk.MeasureSlack();
        Vectors<V>.Scale(1 - share, Walk.Weights, Walk.Weights);
        Walk.Weights[row] += share;
        Vectors<V>.Scale(share, Walk.Point, Walk.Gradient);
        Walk.MeasureGradient();
    }
}
