using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Cones.Paper.Phases;

/// <summary>
/// The paper's modified gradient descent (thm:mwustep). With z = y/‖y‖ it steps along z_k = (I − N/2)^(2^k)·z, which is z without
/// its parts of high curvature, for a k that meets lem:computingplemma. That lowers Φ·‖∇Φ‖ by a factor exp(−Θ̃(1/n)).
/// </summary>
/// <param name="walk">The walk to move.</param>
/// <param name="literal">Takes the smallest k and the paper's ε, in place of the best k and a line search from that ε.</param>
/// <param name="longestStep">The largest ε that the line search may reach.</param>
internal sealed class SpectralDescent<V>(Walk<V> walk, bool literal, double longestStep) : Phase<V>(walk)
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
    public override void Step()
    {
        double logN = Math.Max(1, Math.Log(Walk.Rows.Columns)), bestValue = double.PositiveInfinity, bestLength = 0;
        int count = Math.Min(MostSquarings, (int)Math.Ceiling(10 * logN));
        Vectors<V>.Scale(1 / Walk.GradientNorm, Walk.Gradient, unitGradient);
        Vectors<V>.Scale(1, unitGradient, best);
        Walk.FormHessian();
        Vectors<V>.Scale(-0.5, Walk.Hessian.Entries, Walk.Square.Entries);
        Walk.Square.AddToDiagonal(1);
        for (int k = 1; k <= count && !Walk.Passes.Budget.Interrupted(); k++)
        {
            Walk.SquareAgain();
            Walk.Passes.Times<One>(Walk.Square, unitGradient, Walk.Direction);
            if (!(Vectors<V>.Dot(unitGradient, Walk.Direction) >= LemmaConstant / count))
            {
                // ⟨z, z_k⟩ only falls with k.
                break;
            }

            Walk.Passes.Times<One>(Walk.Hessian, Walk.Direction, curved);
            double curvature = Vectors<V>.Norm(curved);
            if (k < count && Vectors<V>.Dot(unitGradient, curved) < LemmaConstant * curvature / (count * count))
            {
                continue;
            }

            // The ε of lem:phigradphidecreaseH, with a = 1.
            double length = Math.Min(Walk.GradientNorm / (4 * logN * logN * curvature), 1 / (2 * logN));
            Walk.MeasureRate();
            if (literal)
            {
                Walk.Move(length);
                return;
            }

            double value = SearchLine(ref length);
            if (value < bestValue)
            {
                (bestValue, bestLength) = (value, length);
                Vectors<V>.Scale(1, Walk.Direction, best);
            }
        }

        Vectors<V>.Scale(1, best, Walk.Direction);
        Walk.MeasureRate();
        Walk.Move(bestLength);
    }

    /// <summary>Doubles the length while that lowers Φ·‖∇Φ‖, and returns its logarithm at the end.</summary>
    [MethodImpl(Jit.Hot)]
    private double SearchLine(ref double length)
    {
        double value = LogProductAt(length), longer;
        while (2 * length <= longestStep && !Walk.Passes.Budget.Interrupted() && (longer = LogProductAt(2 * length)) < value)
        {
            (length, value) = (2 * length, longer);
        }

        return value;
    }

    [MethodImpl(Jit.Hot)]
    private double LogProductAt(double length)
    {
        double logPotential = Walk.LogPotentialAt(length);
        Walk.Passes.Combine<One>(Walk.Rows, Walk.TrialWeights, Walk.TrialGradient);
        return (2 * logPotential) + Math.Log(Vectors<V>.Norm(Walk.TrialGradient));
    }
}
