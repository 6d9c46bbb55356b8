using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Runtime.CompilerServices;

namespace RescaledLp.Fast;

/// <summary>Solves, steps and duration by problem and status. Without a listener not even the clock is read.</summary>
internal static class SolveMetrics
{
    public const string MeterName = "RescaledLp.Fast";

    private static readonly Meter Meter = new(MeterName);
    private static readonly Counter<long> Solves = Meter.CreateCounter<long>("rescaledlp.solves", "{solve}", "Finished solves.");
    private static readonly Histogram<int> Steps = Meter.CreateHistogram<int>("rescaledlp.solve.steps", "{step}", "Steps in a solve.");

    // The default buckets of collectors start at milliseconds, and would hold nearly every solve in the first.
    private static readonly Histogram<double> Duration = Meter.CreateHistogram(
        "rescaledlp.solve.duration", "s", "Duration of a solve.", tags: null,
        new InstrumentAdvice<double> { HistogramBucketBoundaries = [1e-5, 3e-5, 1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1, 3, 10] });

    [ThreadStatic]
    private static bool isMuted;

    /// <summary>The time at which a solve starts, or 0 if nobody listens.</summary>
    [MethodImpl(Jit.Hot)]
    public static long Start() => (Solves.Enabled || Steps.Enabled || Duration.Enabled) && !isMuted ? Stopwatch.GetTimestamp() : 0;

    /// <summary>Runs solves that are not the caller's own. Those on other threads are still recorded.</summary>
    public static void Unrecorded(Action solves)
    {
        isMuted = true;
        try
        {
            solves();
        }
        finally
        {
            isMuted = false;
        }
    }

    [MethodImpl(Jit.Hot)]
    public static void Record(long start, string problem, string status, int steps)
    {
        double seconds = (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency;
        KeyValuePair<string, object?> problemTag = new("rescaledlp.problem", problem), statusTag = new("rescaledlp.status", status);
        Solves.Add(1, problemTag, statusTag);
        Steps.Record(steps, problemTag, statusTag);
        Duration.Record(seconds, problemTag, statusTag);
    }
}
