namespace RescaledLp.Fast.Tests;

public class ModelSolutionTests
{
    // The accuracy that the solver aims for.
    private const double Tolerance = 1e-9;

    private readonly LinearModel model = new();
    private readonly Variable x;
    private readonly Variable y;
    private readonly Constraint cap;
    private readonly Constraint loose;

    public ModelSolutionTests()
    {
        x = model.AddVariable("x");
        y = model.AddVariable("y");
        loose = model.Add(x - y >= -50, "loose");
        cap = model.Add((2 * x) + y <= 10, "cap");
        model.Maximize((3 * x) + (2 * y) + 1);
    }

    [Fact]
    public void An_optimum_is_read_by_variable_and_by_constraint()
    {
        var solution = model.Solve();

        Assert.Equal(LpStatus.Optimal, solution.Status);
        AssertNear([21, 0, 10], [solution.Objective, solution.Value(x), solution.Value(y)]);
        AssertNear([-1, 0], [solution.ReducedCost(x), solution.ReducedCost(y)]);
        AssertNear([10, -10, 2, 0], [solution.Activity(cap), solution.Activity(loose), solution.Dual(cap), solution.Dual(loose)]);
        Assert.Empty(solution.Conflicts);
    }

    [Fact]
    public void A_changed_model_solves_anew_and_leaves_the_old_solution_alone()
    {
        var first = model.Solve();
        (cap.Upper, y.Upper) = (12, 4);
        var late = model.AddVariable("late", 1, 1);

        AssertNear([4, 0], [model.Solve().Value(x), first.Value(x)]);
        Assert.Contains("'late'", Assert.Throws<ArgumentException>(() => first.Value(late)).Message);
        Assert.Throws<ArgumentException>(() => first.Dual(new LinearModel().Add((LinearExpression)0 <= 1)));
    }

    [Fact]
    public void An_infeasible_model_names_its_conflict_and_has_no_values()
    {
        var need = model.Add(x + y >= 11, "need");
        var solution = model.Solve();

        Assert.Equal(LpStatus.Infeasible, solution.Status);
        Assert.Equal([cap, need], solution.Conflicts.OrderBy(row => row.Index));
        Assert.True(solution.Certificate(need) > 0 && solution.Certificate(cap) < 0);
        Assert.Equal("The status is Infeasible, which has no values.", Assert.Throws<InvalidOperationException>(() => solution.Value(x)).Message);
    }

    [Fact]
    public void A_conflict_planted_among_many_rows_is_named_alone_with_weights_that_cancel()
    {
        var random = new Random(7);
        var many = new LinearModel();
        Variable[] free = [.. Enumerable.Range(0, 20).Select(j => many.AddVariable($"v{j}", double.NegativeInfinity))];
        for (int i = 0; i < 300; i++)
        {
            many.Add(LinearExpression.Sum(free.Select(variable => (random.NextDouble() - 0.5) * variable)) <= 10);
        }

        Constraint[] cycle = [many.Add(free[0] >= free[1] + 1), many.Add(1000 * free[1] >= 1000 * free[2]), many.Add(free[0] <= free[2])];
        var solution = many.Solve();

        Assert.Equal(cycle, solution.Conflicts.OrderBy(row => row.Index));
        AssertNear([1, 0.001, -1], [.. cycle.Select(row => solution.Certificate(row) / Math.Abs(solution.Certificate(cycle[0])))]);
    }

    [Fact]
    public void A_row_with_crossed_sides_is_its_own_conflict()
    {
        cap.Lower = 11;
        Assert.Same(cap, Assert.Single(model.Solve().Conflicts));
    }

    [Fact]
    public void An_unbounded_model_has_a_point_and_an_improving_ray()
    {
        cap.Upper = double.PositiveInfinity;
        var solution = model.Solve();

        Assert.Equal(LpStatus.Unbounded, solution.Status);
        Assert.InRange(solution.Value(x) - solution.Value(y), -50 - Tolerance, double.MaxValue);
        Assert.True(solution.Ray(x) > 0 && solution.Ray(y) >= 0 && solution.Ray(y) <= solution.Ray(x) * (1 + Tolerance));
    }

    [Fact]
    public void Limits_reach_the_solver() =>
        Assert.Equal(LpStatus.Cancelled, model.Solve(limits: new() { Cancellation = new CancellationToken(canceled: true) }).Status);

    [Fact]
    public void An_empty_model_is_optimal_at_zero() => Assert.Equal(0, new LinearModel().Solve().Objective);

    private static void AssertNear(double[] expected, double[] actual) =>
        Assert.Equal(expected, actual, (wanted, found) => Math.Abs(wanted - found) <= Tolerance * (1 + Math.Abs(wanted)));
}
