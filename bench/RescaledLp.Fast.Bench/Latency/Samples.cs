namespace RescaledLp.Fast.Bench;

/// <summary>Measured times in seconds, read by rank.</summary>
internal sealed class Samples(IEnumerable<double> seconds)
{
    private readonly double[] sorted = [.. seconds.Order()];

    public int Count => sorted.Length;

    /// <summary>The least time that this share of the samples do not exceed, or null if there are none.</summary>
    public double? Quantile(double share) => Count == 0 ? null : sorted[(int)Math.Ceiling(share * Count) - 1];

    public string[] Cells(params double[] shares) => [.. shares.Select(share => Figures.Time(Quantile(share)))];
}
