using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Bench;

/// <summary>What a million solves in a row do to the process's memory.</summary>
internal static class MemorySection
{
    private const int Solves = 1_000_000, SettlingSolves = 20_000;

    public static string Measure(LatencyRun run)
    {
        // Tiny, so that a million take seconds.
        DenseLp program = LpFamilies.Make("packing", 4, 2, seed: 1);
        var table = new Table("Problem", "Solves in a row", "Bytes allocated", "Working set before", "Working set after");
        foreach (PreparedSolve solve in new[] { PreparedSolve.Cone("separable", 8, 3), PreparedSolve.Lp("LP `packing`", program) })
        {
            Repeat(solve, run.Count(SettlingSolves));
            long before = Environment.WorkingSet, bytes = Repeat(solve, run.Count(Solves)), after = Environment.WorkingSet;
            table.Add(solve.Name, $"{run.Count(Solves):N0}", $"{bytes:N0}", $"{before / 1000:N0} kB", $"{after / 1000:N0} kB");
        }

        return $"{table}\n\nThe working set is that of the whole measuring process.";
    }

    /// <summary>Returns the bytes that the solves allocated.</summary>
    private static long Repeat(PreparedSolve solve, int count)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int i = 0; i < count; i++)
        {
            solve.Solve();
        }

        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
