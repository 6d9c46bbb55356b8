using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Tests;

/// <summary>Seeded rows for the tests of separation and rounding.</summary>
internal static class Sample
{
    private const int Seeds = 4;

    public static void ForSeeds(Action<Random> test) => Assert.All(Enumerable.Range(1, Seeds), seed => test(new Random(seed)));

    public static double[] Draw(Random random, int n) => [.. Enumerable.Range(0, n).Select(_ => (2 * random.NextDouble()) - 1)];

    public static double Dot(double[] left, double[] right) => left.Zip(right, (a, b) => a * b).Sum();

    public static MatrixView Matrix(double[][] rows) => new(rows.SelectMany(row => row).ToArray(), rows.Length, rows[0].Length);

    public static Budget Cancelled()
    {
        Budget budget = new();
        budget.Start(new SolveLimits { Cancellation = new(canceled: true) }, int.MaxValue);
        return budget;
    }
}
