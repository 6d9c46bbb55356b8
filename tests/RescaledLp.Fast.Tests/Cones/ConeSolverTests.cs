using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests.Cones;

/// <summary>Limits, refusals and allocations of the reusable solver.</summary>
public class ConeSolverTests
{
    private const int M = 70, N = 9;

    [Theory]
    [InlineData(double.NaN, 0, 0)]
    [InlineData(double.PositiveInfinity, 33, 4)]
    [InlineData(double.NegativeInfinity, M - 1, N - 1)]
    public void An_entry_that_is_not_finite_is_refused_with_its_row_and_column(double entry, int row, int column)
    {
        double[,] matrix = ConeFamilies.Make("separable", M, N, 1);
        matrix[row, column] = entry;
        var error = Assert.Throws<ArgumentException>("matrix", () => Cone.Solve(matrix));
        Assert.Contains($"row {row}, column {column}", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(N - 1, M, "x")]
    [InlineData(N, M - 1, "certificate")]
    public void An_output_that_is_too_short_is_refused_by_name(int columns, int rows, string name) =>
        Assert.Throws<ArgumentException>(name, () => new ConeSolver(M, N).Solve(new double[M, N], new double[columns], new double[rows]));

    [Fact]
    public void A_step_limit_is_used_up_and_never_passed()
    {
        double[,] needle = ConeFamilies.Make("needle", M, N, 1);
        int needed = Cone.Solve(needle).Steps;
        for (int limit = 0; limit <= needed; limit++)
        {
            ConeSolution solution = Cone.Solve(needle, limits: new() { MaxSteps = limit });
            Assert.Equal((limit < needed ? ConeStatus.StepLimit : ConeStatus.Feasible, limit), (solution.Status, solution.Steps));
        }
    }

    [Fact]
    public void Cancelling_during_a_solve_stops_it_within_a_step()
    {
        using var source = new CancellationTokenSource();
        var options = new ConeOptions { Progress = _ => source.Cancel() };
        ConeSolution solution = Cone.Solve(ConeFamilies.Make("needle", M, N, 1), options, new() { Cancellation = source.Token });
        Assert.Equal(ConeStatus.Cancelled, solution.Status);
        Assert.InRange(solution.Steps, 0, 2);
    }

    [Theory]
    [InlineData("needle", ConeStatus.Feasible)]
    [InlineData("chain", ConeStatus.Feasible)]
    [InlineData("units", ConeStatus.Feasible)]
    [InlineData("noisy", ConeStatus.Infeasible)]
    [InlineData("flat", ConeStatus.Infeasible)]
    [InlineData("needle", ConeStatus.StepLimit)]
    [InlineData("needle", ConeStatus.TimeLimit)]
    [InlineData("needle", ConeStatus.Cancelled)]
    public void A_reused_solver_reaches_the_status_without_allocating(string family, ConeStatus status)
    {
        var limits = new SolveLimits
        {
            MaxSteps = status == ConeStatus.StepLimit ? 2 : null,
            TimeLimit = status == ConeStatus.TimeLimit ? TimeSpan.Zero : null,
            Cancellation = new CancellationToken(canceled: status == ConeStatus.Cancelled),
        };
        (double[,] matrix, double[] x, double[] certificate) = (ConeFamilies.Make(family, M, N, 1), new double[N], new double[M]);
        var solver = new ConeSolver(M, N);
        solver.Solve(matrix, x, certificate, limits);

        long before = GC.GetAllocatedBytesForCurrentThread();
        ConeResult result = solver.Solve(matrix, x, certificate, limits);
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        Assert.Equal((status, 0), (result.Status, allocated));
    }
}
