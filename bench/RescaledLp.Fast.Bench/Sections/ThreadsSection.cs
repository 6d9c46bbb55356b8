using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Bench;

/// <summary>Two threads against one, inside a large solve and across a batch of small ones.</summary>
internal static class ThreadsSection
{
    private const double SolveTarget = 1.6, BatchTarget = 1.8;
    private const int BatchSize = 256;

    public static void Measure(SuiteRun run)
    {
        var table = new Table("Work", "One thread", "Two threads", "Speed-up", "Target");
        void Compare(string work, double target, Func<int, Timing> time)
        {
            (double one, double two) = (time(1).Seconds, time(2).Seconds);
            string verdict = one / two >= target ? "met" : "missed";
            table.Add(work, Figures.Time(one), Figures.Time(two), Figures.Ratio(one / two), $"{target}×, {verdict}");
        }

        Shape large = run.Meter.IsDry ? new(2000, 100) : new(20_000, 200), small = new(256, 32);
        Compare($"cone `needle` {large}", SolveTarget, threads => OurSolvers.TimeCone(run.Meter, "needle", large, new() { Threads = threads }).Timing);
        DenseLp lp = LpFamilies.Make("polytope", large.M, large.N, Shape.Seed);
        Compare($"LP `polytope` {large}", SolveTarget, threads => OurSolvers.TimeLp(run.Meter, lp, new() { Threads = threads }).Solved.Timing);
        double[][,] batch = [.. Enumerable.Range(Shape.Seed, BatchSize).Select(seed => ConeFamilies.Make("needle", small.M, small.N, seed))];
        Compare(
            $"batch of {BatchSize} cones `needle` {small}",
            BatchTarget,
            threads => run.Meter.Time(() => Cone.SolveAll(batch.Length, index => batch[index], maxWorkers: threads)));
        run.Report.Add("threads", table);
    }
}
