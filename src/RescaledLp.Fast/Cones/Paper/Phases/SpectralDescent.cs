using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Grams;

namespace RescaledLp.Fast.Cones.Paper.Phases;

/// <summary>
/// The paper's modified gradient descent (thm:mwustep). With z = y/‖y‖ it steps along z_k = (I − N/2)^(2^k)·z, which is z without
/// its parts of high curvature, for a k that meets lem:computingplemma. That lowers Φ·‖∇Φ‖ by a factor exp(−Θ̃(1/n)).
/// </summary>
/// <param name="iterate">The iterate to move.</param>
/// <param name="literal">Takes the smallest k and the paper's ε, in place of the best k and a line search from that ε.</param>
/// <param name="longestStep">The largest ε that the line search may reach.</param>
internal sealed class SpectralDescent<V>(Iterate<V> iterate, bool literal, double longestStep) : Phase<V>(iterate)
    where V : unmanaged, ILanes<V>
{
    /// <summary>The lemma's C, which the paper leaves open. Its proof gives 1/(4e²).</summary>
    private const double LemmaConstant = 1 / (4 * Math.E * Math.E);

    /// <summary>Caps K. Each squaring doubles the rounding error of an eigenvalue near 1, and 2^−40 is as good as no curvature.</summary>
    private const int MostSquarings = 40;

    /// <summary>z, N·z_k, and the best z_k so far.</summary>
    private Block<V> unitGradient, curved, best;

    [MethodImpl(Jit.Hot)]
    public override void Carve(Workspace workspace, int columns)
    {
        unitGradient = workspace.Vector<V>(columns);
        curved = workspace.Vector<V>(columns);
        best = workspace.Vector<V>(columns);
    }

    [MethodImpl(Jit.Hot)]
    public override void Step(in Scratch<V> scratch)
    {
        (PaddedMatrix<V> power, PaddedMatrix<V> next, Block<V> direction, Block<V> rate) = (scratch.Square, scratch.OtherSquare, scratch.PerColumn, scratch.PerRow);
        double logN = Math.Max(1, Math.Log(Iterate.Rows.Columns)), bestValue = double.PositiveInfinity, bestLength = 0;
        int count = Math.Min(MostSquarings, (int)Math.Ceiling(10 * logN));
        Vectors<V>.Scale(1 / Iterate.GradientNorm, Iterate.Gradient, unitGradient);
        Vectors<V>.Scale(1, unitGradient, best);
        Iterate.FormHessian();
        Vectors<V>.Scale(-0.5, Iterate.Hessian.Entries, power.Entries);
        power.AddToDiagonal(1);
        for (int k = 1; k <= count && !Iterate.Passes.Budget.Interrupted(); k++)
        {
            Squaring<V>.Square(power, next, Iterate.Passes.Budget);
            (power, next) = (next, power);
            Iterate.Passes.Times<One>(power, unitGradient, direction);
            if (!(Vectors<V>.Dot(unitGradient, direction) >= LemmaConstant / count))
            {
                // ⟨z, z_k⟩ only falls with k.
                break;
            }

            Iterate.Passes.Times<One>(Iterate.Hessian, direction, curved);
            double curvature = Vectors<V>.Norm(curved);
            if (k < count && Vectors<V>.Dot(unitGradient, curved) < LemmaConstant * curvature / (count * count))
            {
                continue;
            }

            // The ε of lem:phigradphidecreaseH, with a = 1.
            double length = Math.Min(Iterate.GradientNorm / (4 * logN * logN * curvature), 1 / (2 * logN));
            Iterate.Passes.Times<One>(Iterate.Rows, direction, rate);
            if (literal)
            {
                Iterate.Move(direction, rate, length);
                return;
            }

            double value = SearchLine(rate, ref length, scratch);
            if (value < bestValue)
            {
                (bestValue, bestLength) = (value, length);
                Vectors<V>.Scale(1, direction, best);
            }
        }

        Vectors<V>.Scale(1, best, direction);
        Iterate.Passes.Times<One>(Iterate.Rows, direction, rate);
        Iterate.Move(direction, rate, bestLength);
    }

    /// <summary>Doubles the length while that lowers Φ·‖∇Φ‖, and returns its logarithm at the end.</summary>
    [MethodImpl(Jit.Hot)]
    private double SearchLine(Block<V> rate, ref double length, in Scratch<V> scratch)
    {
        double value = LogProductAt(rate, length, scratch), longer;
        while (2 * length <= longestStep && !Iterate.Passes.Budget.Interrupted() && (longer = LogProductAt(rate, 2 * length, scratch)) < value)
        {
            (length, value) = (2 * length, longer);
        }

        return value;
    }

    [MethodImpl(Jit.Hot)]
    private double LogProductAt(Block<V> rate, double length, in Scratch<V> scratch)
    {
        Block<V> weights = scratch.OtherPerRow, gradient = scratch.OtherPerColumn;
        double logPotential = Softmax<V>.WeightsAlong(Iterate.Slack, rate, length, weights);
        Iterate.Passes.Combine<One>(Iterate.Rows, weights, gradient);
        return (2 * logPotential) + Math.Log(Vectors<V>.Norm(gradient));
    }
}
