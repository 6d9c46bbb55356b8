using RescaledLp.Fast.Cones;
using RescaledLp.Fast.Families;
using RescaledLp.Fast.Programs;

namespace RescaledLp.Fast.Bench;

/// <summary>Two threads against one, inside a large solve and across a batch of small ones.</summary>
internal static class ThreadsSection
{
    private const int BatchSize = 256;

    /// <summary>One thread and two take turns this often, and the round with the median ratio counts, as a shared host's speed drifts.</summary>
    private const int Rounds = 5;

    public static void Measure(SuiteRun run)
    {
        var table = new Table("Work", "One thread", "Two threads", "Speed-up");
        void Compare(string work, Func<int, Timing> time)
        {
            int rounds = run.Meter.IsDry ? 1 : Rounds;
            (double one, double two) = Enumerable.Range(0, rounds).Select(_ => (One: time(1).Seconds, Two: time(2).Seconds))
                .OrderBy(round => round.One / round.Two).ElementAt(rounds / 2);
            table.Add(work, Figures.Time(one), Figures.Time(two), Figures.Ratio(one / two));
        }

        Shape large = run.Meter.IsDry ? new(2000, 100) : new(20_000, 200), small = new(256, 32);
        Compare(
            $"cone `needle` {large}", threads => OurSolvers.TimeCone(run.Meter, "needle", large, ConeEngine.Create(new() { Threads = threads })).Timing);
        DenseLp lp = LpFamilies.Make("polytope", large.M, large.N, Shape.Seed);
        Compare($"LP `polytope` {large}", threads => OurSolvers.TimeLp(run.Meter, lp, LpEngine.Create(new() { Threads = threads })).Solved.Timing);
        double[][,] batch = [.. Enumerable.Range(Shape.Seed, BatchSize).Select(seed => ConeFamilies.Make("needle", small.M, small.N, seed))];
        Compare(
            $"batch of {BatchSize} cones `needle` {small}",
            threads => run.Meter.Time(() => Cone.SolveAll(batch.Length, index => batch[index], maxWorkers: threads)));
        run.Report.Add("threads", table);
    }
}
