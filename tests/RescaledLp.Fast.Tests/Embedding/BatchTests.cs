using System.Collections.Concurrent;
using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests.Embedding;

public sealed class BatchTests
{
    private static readonly double[,] Needle = ConeFamilies.Make("needle", 64, 8, 1);

    [Theory]
    [InlineData(null)]
    [InlineData(1)]
    [InlineData(5)]
    public void A_batch_of_cones_has_the_bits_of_solving_one_by_one(int? workers)
    {
        static Outcome Of(ConeSolution found) => Outcome.Of(found.Status.Name(), found.Steps, [found.Residual], found.X, found.Certificate);
        DenseLp[] problems = Mixed(Kind.Cone);
        Assert.Equal(
            problems.Select(problem => Of(Cone.Solve(problem.Matrix))),
            Cone.SolveAll(problems.Length, i => problems[i].Matrix, maxWorkers: workers).Select(Of));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(1)]
    [InlineData(5)]
    public void A_batch_of_programs_has_the_bits_of_solving_one_by_one(int? workers)
    {
        static Outcome Of(LpSolution found) =>
            Outcome.Of(found.Status.Name(), found.Steps, [found.Objective], found.X, found.Duals, found.Certificate, found.Ray);
        DenseLp[] problems = Mixed(Kind.Lp);
        Assert.Equal(
            problems.Select(problem => Of(Lp.Solve(problem.Program))),
            Lp.SolveAll(problems.Length, i => problems[i].Program, maxWorkers: workers).Select(Of));
    }

    [Fact]
    public void Each_problem_is_asked_for_once()
    {
        var asked = new ConcurrentBag<int>();
        Cone.SolveAll(100, Noting(asked.Add));
        Assert.Equal(Enumerable.Range(0, 100), asked.Order());
        Assert.Empty(Cone.SolveAll(0, _ => Needle));
    }

    [Fact]
    public void A_worker_keeps_its_solver_unless_a_problem_does_not_fit_and_never_covers_tall_and_wide_at_once()
    {
        Assert.Equal(
            [new(10, 4, null), new(10, 5, null), new(1000, 5, null), new(2, 1000, null)],
            SolversMade(new(10, 4, null), new(8, 2, null), new(9, 5, null), new(10, 5, null), new(1000, 2, null), new(2, 1000, null)));
    }

    [Fact]
    public void A_solver_that_is_sized_by_entries_grows_with_them_and_takes_no_dense_problem()
    {
        Assert.Equal(
            [new(1000, 2, 50), new(1000, 1000, 50), new(1000, 1000, 70), new(3, 3, null), new(2, 2, 4)],
            SolversMade(new(1000, 2, 50), new(2, 1000, 40), new(9, 9, 50), new(9, 9, 70), new(3, 3, null), new(2, 2, 4)));
    }

    [Fact]
    public void The_step_limit_counts_for_each_problem() => Assert.All(
        Cone.SolveAll(9, _ => Needle, limits: new SolveLimits { MaxSteps = 2 }),
        solution => Assert.Equal((ConeStatus.StepLimit, 2), (solution.Status, solution.Steps)));

    [Fact]
    public void Cancelling_keeps_the_finished_answers_and_stops_the_rest()
    {
        using var source = new CancellationTokenSource();
        var limits = new SolveLimits { Cancellation = source.Token };
        ConeSolution[] solutions = Cone.SolveAll(4, Noting(i => (i == 2 ? source : null)?.Cancel()), limits: limits, maxWorkers: 1);
        Assert.Equal([ConeStatus.Feasible, ConeStatus.Feasible, ConeStatus.Cancelled, ConeStatus.Cancelled], solutions.Select(found => found.Status));
    }

    [Fact]
    public void A_refusal_names_the_lowest_bad_problem_and_its_entry()
    {
        double[,] bad = { { 1, 2 }, { 3, double.NaN } };
        var error = Assert.Throws<ArgumentException>(() => Cone.SolveAll(200, i => i >= 17 ? bad : Needle, maxWorkers: 4));
        Assert.StartsWith("Problem 17 of the batch is refused.", error.Message);
        Assert.Contains("row 1, column 1", error.Message);
    }

    [Fact]
    public void What_the_callers_function_throws_comes_back_unchanged()
    {
        var thrown = new ArgumentException("No such problem.");
        Assert.Same(thrown, Assert.Throws<ArgumentException>(() => Lp.SolveAll(3, _ => throw thrown)));
    }

    [Fact]
    public void Bad_arguments_are_refused_by_name()
    {
        Assert.Throws<ArgumentOutOfRangeException>("count", () => Cone.SolveAll(-1, _ => Needle));
        Assert.Throws<ArgumentOutOfRangeException>("maxWorkers", () => Cone.SolveAll(1, _ => Needle, maxWorkers: 0));
        Assert.Throws<ArgumentNullException>("problem", () => Cone.SolveAll(1, null!));
    }

    private static Func<int, MatrixView> Noting(Action<int> note) => index =>
    {
        note(index);
        return Needle;
    };

    private static DenseLp[] Mixed(Kind kind) =>
    [
        .. Rig.Families(kind, 64, 8).Concat(Rig.Families(kind, 101, 11)).Select(member => member.Problem),
        .. Enumerable.Range(0, 30).Select(i => Rig.Arbitrary(i * 7 % 30, i * 11 % 23, i)),
    ];

    private static List<Capacity> SolversMade(params Capacity[] shapes)
    {
        List<Capacity> made = [];
        string Make(Capacity size)
        {
            made.Add(size);
            return "solver";
        }

        new Batch<int, string, int>(i => i, i => shapes[i], Make, (_, i) => i).Run(shapes.Length, maxWorkers: 1);
        return made;
    }
}
