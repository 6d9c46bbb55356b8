using MathNet.Numerics.LinearAlgebra;

namespace RescaledLp.Fast.Tests.Cones.Paper;

/// <summary>The paper's claims about initial phases, on the steps that the solver really takes.</summary>
public class PhaseLemmaTests
{
    /// <summary>Room for rounding in sums of a few dozen terms of size about 1, over some hundreds of steps.</summary>
    private const double Rounding = 1e-11;

    private static readonly ConeOptions LiteralSpectral = new() { Method = ConeMethod.Spectral, Literal = true };

    /// <summary>lem:perceptronphase and lem:mwuphase.</summary>
    [Lemma]
    public void Each_phase_ends_in_the_cone_or_with_a_short_convex_combination(ThinCone cone)
    {
        foreach (ConeMethod method in Enum.GetValues<ConeMethod>()[1..])
        {
            int ends = 0;
            ConeResult result = Moment.Watch(cone.Make(), new() { Method = method }, int.MaxValue, (engine, progress) =>
            {
                if (progress.GradientNorm <= engine.Paper.Rescaling.Threshold)
                {
                    var rows = engine.Scaled.Rows;
                    Vector<double> weights = Moment.Copy(engine.Paper.Iterate.Weights, rows.Rows);
                    Assert.True(weights.Minimum() >= 0);
                    Assert.Equal(1, weights.Sum(), Rounding);
                    Assert.InRange((weights * CreateMatrix.Dense(rows.Rows, rows.Columns, (i, j) => rows[i, j])).L2Norm(), 0, (0.1 / cone.Columns) + Rounding);
                    ends++;
                }
            });
            Assert.Equal((ConeStatus.Feasible, ends), (result.Status, result.Rescalings));
        }
    }

    [Lemma]
    public void Both_perceptrons_shorten_the_combination_at_their_proven_rates(ThinCone cone)
    {
        Check(ConeMethod.Perceptron, k => 1.0 / (k + 1));
        Check(ConeMethod.SmoothPerceptron, k => 8 * Math.Log(cone.Columns * cone.RowsPerColumn) / ((k + 1.0) * (k + 2)));

        void Check(ConeMethod method, Func<int, double> largestSquare)
        {
            foreach (var phase in Moment.Record(cone.Make(), new() { Method = method }).GroupBy(moment => moment.Progress.Rescalings))
            {
                Assert.All(phase, (moment, k) => Assert.InRange(moment.Gradient * moment.Gradient, 0, largestSquare(k) + Rounding));
            }
        }
    }

    /// <summary>lem:phidecrease.</summary>
    [Lemma]
    public void A_gradient_step_lowers_the_potential_as_promised(ThinCone cone, bool literal) =>
        AssertSteps(cone, new() { Method = ConeMethod.Gradient, Literal = literal }, (before, after) =>
            after.Potential / before.Potential <= Math.Exp(-(before.Gradient * before.Gradient) / 4) + Rounding);

    /// <summary>lem:phidecreaseH, whose bound depends only on the move εp. Rounding takes the longest moves that it allows.</summary>
    [Lemma]
    public void A_short_move_keeps_the_potential_below_its_quadratic_bound(ThinCone cone, bool literal) =>
        AssertSteps(cone, LiteralSpectral with { Literal = literal, Rounds = true }, (before, after) =>
        {
            Vector<double> move = after.Point - before.Point;
            double bound = 1 - (before.Gradient * move) + (move * before.Hessian * move);
            return move.L2Norm() <= 1 + Rounding && after.Potential / before.Potential <= bound + Rounding;
        });

    /// <summary>lem:gradphidecreaseH.</summary>
    [Lemma]
    public void A_short_move_keeps_the_gradient_below_its_bound(ThinCone cone, bool literal) =>
        AssertSteps(cone, LiteralSpectral with { Literal = literal, Rounds = true }, (before, after) =>
        {
            Vector<double> move = after.Point - before.Point, curved = before.Hessian * move, y = before.Gradient;
            return after.Slope / before.Slope <= 1 + (move * curved / y.L2Norm()) + (((curved * curved) - (y * curved)) / (y * y)) + Rounding;
        });

    /// <summary>lem:computingplemma, corrected: N = M/2 and C = 1/(4e²). The powers here come from eigenvalues.</summary>
    [Lemma]
    public void The_spectral_direction_is_a_z_k_that_meets_the_lemma(ThinCone cone, bool literal) =>
        AssertSteps(cone, LiteralSpectral with { Literal = literal }, (before, after) =>
        {
            int count = (int)Math.Ceiling(10 * Math.Max(1, Math.Log(cone.Columns)));
            double c = 1 / (4 * Math.E * Math.E);
            Matrix<double> half = before.Hessian / 2;
            var eigen = half.Evd(Symmetricity.Symmetric);
            Vector<double> z = before.Gradient.Normalize(2), move = after.Point - before.Point;
            Vector<double> Power(int k) =>
                eigen.EigenVectors * (1 - eigen.D.Diagonal()).PointwisePower(1 << k).PointwiseMultiply(z * eigen.EigenVectors);

            // Each squaring doubles the error of the one before.
            return Enumerable.Range(1, count).Any(k => Power(k) is var p && (p - (p * move / (move * move) * move)).L2Norm() <= Rounding + Math.ScaleB(1e-13, k)
                && z * p >= c / count && half * p is var curved
                && (z * curved >= c * curved.L2Norm() / (count * count) || curved.L2Norm() <= Math.ScaleB(count, -count)));
        });

    /// <summary>thm:mwustep and lem:phigradphidecreaseH.</summary>
    [Lemma]
    public void A_spectral_step_lowers_the_potential_times_its_gradient(ThinCone cone, bool literal) =>
        AssertSteps(cone, LiteralSpectral with { Literal = literal }, (before, after) => after.Potential * after.Slope < before.Potential * before.Slope);

    [Lemma]
    public void Progress_gives_the_potential_and_the_gradient_of_the_step(ThinCone cone) =>
        AssertSteps(cone, LiteralSpectral, (before, _) =>
            Math.Abs(before.Progress.LogPotential - Math.Log(before.Potential)) <= Rounding
            && Math.Abs(before.Progress.GradientNorm - (before.Slope / before.Potential)) <= Rounding);

    private static void AssertSteps(ThinCone cone, ConeOptions options, Func<Moment, Moment, bool> holds)
    {
        var steps = Moment.Steps(Moment.Record(cone.Make(), options, maxSteps: 200), rescalings: false);
        Assert.NotEmpty(steps);
        Assert.All(steps, step => Assert.True(holds(step.Before, step.After), $"It fails at step {step.Before.Progress.Step}."));
    }
}
