using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Bench;

/// <summary>How memory and the cost of a solve and a re-solve grow with a sparse program.</summary>
internal static class PeriodsSection
{
    private const int Scenarios = 3;

    public static void Measure(SuiteRun run)
    {
        var table = new Table("Periods", "Entries", "Memory", "Cold", "Re-solve", "Its pivots", "Re-solve for each period");
        foreach (int periods in run.Meter.Sizes(100, 1000, 10_000, 100_000))
        {
            var workload = LpWorkload.Battery(periods, Shape.Seed, Scenarios);
            long before = GC.GetAllocatedBytesForCurrentThread();
            new OurLpSolver(workload.Lp, null, isWarm: true).Solve();
            long bytes = GC.GetAllocatedBytesForCurrentThread() - before;
            var (cold, _) = OurSolvers.TryTimeLp(run.Meter, new(workload.Lp, null, isWarm: false))
                ?? throw new InvalidOperationException($"The solver found no optimum over {periods} periods.");
            var (warm, _) = OurResolves.OfSolver(run.Meter, workload, isSparse: true);
            table.Add(
                $"{periods:N0}", $"{workload.Lp.Values.Length:N0}", Figures.Bytes(bytes), Figures.Time(cold.Timing.Seconds),
                Figures.Time(warm.Timing.Seconds), Figures.Count(warm.Pivots), Figures.Time(warm.Timing.Seconds / periods));
        }

        run.Report.Add("periods", table);
    }
}
