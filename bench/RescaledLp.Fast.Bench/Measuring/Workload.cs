using BenchmarkDotNet.Attributes;

namespace RescaledLp.Fast.Bench;

/// <summary>
/// The one class that BenchmarkDotNet sees. Everything timed goes through it, because what to time is known only during a run:
/// which peers load, which of their settings win, and which vector widths the hardware has.
/// </summary>
public class Workload
{
    private readonly Action action = Current ?? throw new InvalidOperationException("There is no workload to run.");

    internal static Action? Current { get; set; }

    [Benchmark]
    public void Run() => action();
}
