using System.Globalization;

namespace RescaledLp.Fast.Bench;

/// <summary>Measured figures as text, with no more digits than a short run supports. What was not measured is a dash.</summary>
internal static class Figures
{
    public const string Missing = "–";

    public static string Number(double? value) => value?.ToString(value < 9.95 ? "F1" : "N0", CultureInfo.InvariantCulture) ?? Missing;

    /// <summary>A count, or a mean of counts.</summary>
    public static string Count(double value) => double.IsInteger(value) ? value.ToString("N0", CultureInfo.InvariantCulture) : Number(value);

    public static string Ratio(double? value) => value switch
    {
        null => Missing,
        < 0.095 => $"{value:F3}×",
        < 1.995 => $"{value:F2}×",
        _ => $"{Number(value)}×",
    };

    public static string Percent(double share) => $"{100 * share:F0}%";

    public static string Time(double? seconds) => seconds switch
    {
        null => Missing,
        < 1e-6 => $"{Number(seconds * 1e9)} ns",
        < 1e-3 => $"{Number(seconds * 1e6)} µs",
        < 1 => $"{Number(seconds * 1e3)} ms",
        _ => $"{Number(seconds)} s",
    };

    public static string Bytes(long bytes) => bytes switch
    {
        < 1000 => $"{bytes} B",
        < 1000_000 => $"{Number(bytes / 1e3)} kB",
        _ => $"{Number(bytes / 1e6)} MB",
    };

    public static double? GeometricMean(IEnumerable<double> values) =>
        values.Average(value => (double?)Math.Log(value)) is double mean ? Math.Exp(mean) : null;
}
