using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests.Embedding;

public sealed class WarmStartTests
{
    private const int M = 128, N = 12;

    private readonly ConeSolver solver = new(M, N);
    private readonly ConeWarmStart start = new(M, N);

    public static TheoryData<string> Families => [.. ConeFamilies.Names];

    [Theory]
    [MemberData(nameof(Families))]
    public void Appending_or_dropping_rows_keeps_the_verdict_of_a_cold_solve(string family)
    {
        double[,] matrix = ConeFamilies.Make(family, M, N, 1);
        foreach (int rows in new[] { 0, 1, 5, 30, 31, 32, 90, M, 64, 3, M })
        {
            SolveWarm(new MatrixView(MatrixView.Flatten(matrix), rows, N));
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void Changing_rows_keeps_the_verdict_of_a_cold_solve(string family)
    {
        var random = new Random(1);
        double[,] matrix = ConeFamilies.Make(family, M, N, 2);
        foreach (double change in new[] { 0, 1e-9, 1e-4, 0.1, 3 })
        {
            foreach (ref double entry in MatrixView.Flatten(matrix))
            {
                entry *= 1 + (change * (random.NextDouble() - 0.5));
            }

            SolveWarm(matrix);
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void A_start_from_an_unrelated_problem_of_any_width_keeps_the_verdict(string family)
    {
        foreach (var (other, columns) in new[] { ("needle", N), ("chain", N), ("units", N), ("deficient", N), ("graded", N - 3) })
        {
            start.Clear();
            solver.Solve(ConeFamilies.Make(other, M - 7, columns, 3), [], [], start: start);
            SolveWarm(ConeFamilies.Make(family, M, N, 4));
        }
    }

    [Fact]
    public void A_start_in_wildly_other_units_keeps_the_verdict()
    {
        foreach (double unit in new[] { 1e-300, 1e300, 1, 1e150, 1e-300 })
        {
            double[,] matrix = ConeFamilies.Make("separable", M, N, 5);
            for (int i = 0; i < M; i++)
            {
                matrix[i, 0] *= unit;
            }

            SolveWarm(matrix);
        }
    }

    [Fact]
    public void The_same_problem_again_takes_no_steps_until_the_start_is_cleared()
    {
        double[,] matrix = ConeFamilies.Make("needle", M, N, 1);
        int cold = SolveWarm(matrix);
        Assert.All(new[] { SolveWarm(matrix), SolveWarm(matrix), SolveWarm(matrix) }, steps => Assert.Equal(0, steps));
        start.Clear();
        Assert.Equal(cold, SolveWarm(matrix));
    }

    [Fact]
    public void A_growing_cone_takes_fewer_steps_warm_than_cold()
    {
        double[,] matrix = ConeFamilies.Make("graded", M, N, 1);
        int warm = 0, cold = 0;
        for (int rows = M / 2; rows <= M; rows++)
        {
            var view = new MatrixView(MatrixView.Flatten(matrix), rows, N);
            (warm, cold) = (warm + SolveWarm(view), cold + Cone.Solve(view).Steps);
        }

        Assert.InRange(warm, 1, cold / 2);
    }

    [Fact]
    public void A_start_survives_a_stopped_or_refused_solve()
    {
        double[,] matrix = ConeFamilies.Make("needle", M, N, 1), other = ConeFamilies.Make("graded", M, N, 1);
        SolveWarm(matrix);
        Assert.Equal(ConeStatus.StepLimit, solver.Solve(other, [], [], new SolveLimits { MaxSteps = 2 }, start).Status);
        other[5, 5] = double.NaN;
        Assert.Throws<ArgumentException>(() => solver.Solve(other, [], [], start: start));
        Assert.Equal(0, SolveWarm(matrix));
    }

    [Theory]
    [InlineData(M - 1, N)]
    [InlineData(M, N - 1)]
    public void A_start_that_is_too_small_is_refused(int rows, int columns) =>
        Assert.Throws<ArgumentException>("start", () => solver.Solve(new double[M, N], [], [], start: new ConeWarmStart(rows, columns)));

    [Fact]
    public void A_warm_solve_allocates_nothing()
    {
        double[,] first = ConeFamilies.Make("needle", M, N, 1), second = ConeFamilies.Make("needle", M, N, 2);
        SolveWarm(first);
        SolveWarm(second);
        long before = GC.GetAllocatedBytesForCurrentThread();
        solver.Solve(first, [], [], start: start);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    /// <summary>Asserts the verdict and its proof, and returns the steps.</summary>
    private int SolveWarm(MatrixView matrix)
    {
        double[] x = new double[matrix.Columns], certificate = new double[matrix.Rows];
        ConeResult result = solver.Solve(matrix, x, certificate, start: start);
        Assert.Equal(Cone.Solve(matrix).Status, result.Status);
        Assert.True(result.Status == ConeStatus.Feasible ? ExactConeProofs.IsInside(matrix, x) : ExactConeProofs.ProvesEmpty(matrix, certificate));
        return result.Steps;
    }
}
