using System.Globalization;

namespace RescaledLp.Fast.Cli.Tests;

public class MethodFlagsTests
{
    private const string Thin = "1,-1,0\n-1,1.001,0.5\n0,0,-1\n0.1,0.2,-3\n";

    private static readonly double[,] Matrix = { { 1, -1, 0 }, { -1, 1.001, 0.5 }, { 0, 0, -1 }, { 0.1, 0.2, -3 } };

    [Theory]
    [InlineData("--method spectral", ConeMethod.Spectral, ConeRescaling.MultiRank, false, 0)]
    [InlineData("--method gradient --literal --rescaling thin-heaviest", ConeMethod.Gradient, ConeRescaling.ThinHeaviest, true, 0)]
    [InlineData("--method smooth-perceptron --rescaling thin-random --seed 7", ConeMethod.SmoothPerceptron, ConeRescaling.ThinRandom, false, 7)]
    [InlineData("--method perceptron --rescaling thin-derandomized", ConeMethod.Perceptron, ConeRescaling.ThinDerandomized, false, 0)]
    public void The_flags_reach_the_solver(string flags, ConeMethod method, ConeRescaling rescaling, bool literal, int seed)
    {
        ConeSolution expected = Cone.Solve(Matrix, new() { Method = method, Rescaling = rescaling, Literal = literal, Seed = seed });
        var run = ToolRun.Of($"cone - --json {flags}", Thin);

        Assert.Equal(expected.X, run.Vector("x"));
        Assert.Equal(expected.Rescalings, run.Json.GetProperty("rescalings").GetInt32());
    }

    [Theory]
    [InlineData("--literal", "--literal does not apply to the eager method")]
    [InlineData("--method eager --rescaling multi-rank", "--rescaling does not apply to the eager method")]
    [InlineData("--method spectral --seed 1", "--seed needs --rescaling thin-random")]
    [InlineData("--round --method perceptron", "--round needs --method")]
    [InlineData("--round --method eager", "--round needs --method")]
    [InlineData("--round --rescaling none", "--round needs --rescaling")]
    [InlineData("--method simplex", "one of eager, spectral, gradient, smooth-perceptron, perceptron")]
    [InlineData("--trace -", "--trace takes a file's name")]
    [InlineData("--trace no/such/folder.csv", "there is no such directory")]
    public void Flags_that_make_no_sense_are_refused_with_the_way_out(string flags, string message)
    {
        var run = ToolRun.Of($"cone - {flags}", Thin);

        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.Contains(message, run.Error);
    }

    [Fact]
    public void A_pair_that_cannot_finish_says_that_it_stopped()
    {
        var run = ToolRun.Of("cone - --method perceptron --rescaling none --max-steps 500", Thin);

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("the step limit was reached", run.Output);
    }

    [Fact]
    public void Rounding_gives_the_transform_and_the_ball_only_for_a_feasible_cone()
    {
        ConeRounding expected = Cone.Round(Matrix, new() { Method = ConeMethod.Gradient });
        var run = ToolRun.Of("cone - --json --round --method gradient --repeat 2", Thin);

        Assert.Equal(expected.Center, run.Vector("center"));
        Assert.Equal(expected.InnerRadius, run.Json.GetProperty("inner_radius").GetDouble());
        Assert.Equal(expected.Transform[0, 2], run.Json.GetProperty("transform")[0][2].GetDouble());
        Assert.Contains("Rounded:", ToolRun.Of("cone - --round", Thin).Output);
        Assert.False(ToolRun.Of("cone - --json --round", "1\n-1\n").Json.TryGetProperty("transform", out _));
    }

    [Theory]
    [InlineData(ConeMethod.Eager)]
    [InlineData(ConeMethod.Spectral)]
    public void The_trace_has_a_row_for_each_step_of_one_solve(ConeMethod method)
    {
        List<double[]> expected = [];
        Cone.Solve(Matrix, new() { Method = method, Progress = at => expected.Add([at.Step, at.Rescalings, at.LogPotential, at.GradientNorm, at.LogVolumeGain]) });
        string path = Path.GetTempFileName();
        try
        {
            ToolRun.Of(["cone", "-", "--method", $"{method}", "--repeat", "3", "--trace", path], new MemoryStream(System.Text.Encoding.UTF8.GetBytes(Thin)));
            string[] lines = File.ReadAllLines(path);

            Assert.Equal("step,rescalings,log_potential,gradient_norm,log_volume_gain", lines[0]);
            Assert.Equal(expected, lines[1..].Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture))));
        }
        finally
        {
            File.Delete(path);
        }
    }
}
