using System.CommandLine;
using System.Globalization;

namespace RescaledLp.Fast.Bench;

/// <summary>The first and second solve of a fresh process against steady state, with and without the warm-up.</summary>
internal static class StartupSection
{
    private const int Rows = 256, Columns = 32, SteadySolves = 300, Processes = 3;

    public static string Measure(LatencyRun run)
    {
        var table = new Table("Problem", "`WarmUp()`", "First solve", "Second solve", "Steady state", "Second ÷ steady");
        int processes = run.IsDry ? 1 : Processes;
        foreach (var (isLp, warms) in new[] { (false, false), (false, true), (true, false), (true, true) })
        {
            double[][] times = [.. Enumerable.Range(0, processes).Select(_ => RunChild(isLp, warms))];
            double? Median(int index) => new Samples(times.Select(each => each[index])).Quantile(0.5);
            table.Add(
                Prepare(isLp).Name, warms ? Figures.Time(Median(0)) : "not called",
                Figures.Time(Median(1)), Figures.Time(Median(2)), Figures.Time(Median(3)), Figures.Ratio(Median(2) / Median(3)));
        }

        return $"{table}\n\nEach time is the median of {processes} fresh processes. Steady state is the median of the next {SteadySolves} solves.";
    }

    /// <summary>What each fresh process runs. It prints the seconds of the warm-up, the first solve, the second, and steady state.</summary>
    public static Command Child()
    {
        Argument<bool> isLp = new("is-lp"), warms = new("warms");
        var command = new Command("first-solves") { isLp, warms };
        command.Hidden = true;
        command.SetAction(parsed =>
        {
            double warmUp = parsed.GetValue(warms) ? Meter.Clock(Engine.WarmUp) : 0;
            Action solve = Prepare(parsed.GetValue(isLp)).Solve;
            double first = Meter.Clock(solve), second = Meter.Clock(solve);
            double? steady = new Samples(Enumerable.Range(0, SteadySolves).Select(_ => Meter.Clock(solve))).Quantile(0.5);
            Console.WriteLine(FormattableString.Invariant($"{warmUp} {first} {second} {steady}"));
        });
        return command;
    }

    private static PreparedSolve Prepare(bool isLp) => isLp ? PreparedSolve.Lp("polytope", Rows, Columns) : PreparedSolve.Cone("needle", Rows, Columns);

    private static double[] RunChild(bool isLp, bool warms)
    {
        using var child = new ChildProcess("RescaledLp.Fast.Bench", "latency", "first-solves", $"{isLp}", $"{warms}");
        return [.. child.ReadLine().Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture))];
    }
}
