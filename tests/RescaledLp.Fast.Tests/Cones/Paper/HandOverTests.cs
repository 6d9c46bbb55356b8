using RescaledLp.Fast.Cones;
using RescaledLp.Fast.Families;
using RescaledLp.Fast.Kernels.Lanes;

namespace RescaledLp.Fast.Tests.Cones.Paper;

public class HandOverTests
{
    private const int EagerSteps = 3;

    [Theory]
    [InlineData("needle")]
    [InlineData("graded")]
    [InlineData("chain")]
    [InlineData("flat")]
    public void When_its_steps_run_out_the_eager_method_hands_over_to_the_main_algorithm(string family)
    {
        double[,] matrix = ConeFamilies.Make(family, 60, 6, 1);
        double[] x = new double[6], certificate = new double[60], alone = new double[6];
        ConeSolver solver = Solver(new(), EagerSteps);
        ConeResult main = Solver(new() { Method = ConeMethod.Spectral }, 0).Solve(matrix, alone, []);
        solver.Solve(matrix, x, certificate);

        long before = GC.GetAllocatedBytesForCurrentThread();
        ConeResult result = solver.Solve(matrix, x, certificate);

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        PairTests.AssertProven(matrix, ConeFamilies.IsFeasible(family), new ConeSolution(result, x, certificate));
        Assert.Equal((EagerSteps + main.Steps, EagerSteps + main.Rescalings), (result.Steps, result.Rescalings));
        Assert.Equal(alone, x);
    }

    [Fact]
    public void A_warm_start_is_cleared_by_a_hand_over_and_ignored_by_the_other_methods()
    {
        double[,] needle = ConeFamilies.Make("needle", 60, 6, 1);
        var start = new ConeWarmStart(60, 6);
        Solver(new(), 100).Solve(ConeFamilies.Make("separable", 40, 5, 1), [], [], default, start);

        Solver(new() { Method = ConeMethod.Spectral }, 0).Solve(needle, [], [], default, start);
        Assert.Equal(5, start.Columns);

        Solver(new(), EagerSteps).Solve(needle, [], [], default, start);
        Assert.Equal(0, start.Columns);
    }

    [Fact]
    public void The_eager_method_reports_each_step_and_a_rising_volume_gain_that_the_needle_has_room_for()
    {
        List<ConeProgress> trace = [];
        ConeSolution solution = Cone.Solve(ConeFamilies.Needle(60, 6, 1, 1e-8), new() { Progress = trace.Add });

        Assert.Equal(Enumerable.Range(1, solution.Steps), trace.Select(progress => progress.Step));
        Assert.Equal(Math.Log(60), trace[0].LogPotential, 1e-12);
        Assert.InRange(trace[^1].LogVolumeGain, trace[trace.Count / 2].LogVolumeGain + 1, 6 * Math.Log(1e8));
    }

    private static ConeSolver Solver(ConeOptions options, int eagerSteps) => new(60, 6, new ConeEngine<Lanes128>(options) { EagerSteps = eagerSteps });
}
