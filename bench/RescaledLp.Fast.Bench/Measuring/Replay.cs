using System.Diagnostics;
using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Bench;

/// <summary>A solver that is taken round the scenarios of a workload.</summary>
/// <param name="Edits">What <see cref="LpWorkload.Edits"/> gives.</param>
/// <param name="Edit">Changes one number of the solver's program.</param>
/// <param name="Solve">Solves it from the last basis.</param>
/// <param name="ChargeEdits">Whether the edits count towards the time.</param>
internal sealed record Replay(Change[][] Edits, Action<Change> Edit, Action Solve, bool ChargeEdits)
{
    /// <summary>The mean cost of a scenario, in the median round.</summary>
    public Timing Time(Meter meter, bool isManaged = true)
    {
        double seconds = meter.Median(() => Round(null), isManaged);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Round(null);
        return new(seconds, (GC.GetAllocatedBytesForCurrentThread() - before) / Edits.Length);
    }

    /// <summary>Goes round once, and gives the mean seconds of a scenario. The jump back to the first program is not counted.</summary>
    public double Round(Action? solved)
    {
        long ticks = 0;
        for (int k = 0; k < Edits.Length; k++)
        {
            long start = Stopwatch.GetTimestamp();
            foreach (Change change in Edits[k])
            {
                Edit(change);
            }

            start = ChargeEdits ? start : Stopwatch.GetTimestamp();
            Solve();
            ticks += k < Edits.Length - 1 ? Stopwatch.GetTimestamp() - start : 0;
            solved?.Invoke();
        }

        return ticks / (double)Stopwatch.Frequency / (Edits.Length - 1);
    }
}
