using System.Globalization;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace RescaledLp.Fast.Bench;

/// <summary>Counts against a size, with both axes logarithmic. Each line is also printed, so that its numbers can be quoted.</summary>
internal sealed class LogChart
{
    private readonly double[] sizes;

    public LogChart(string title, string sizeName, string countName, double[] sizes)
    {
        this.sizes = sizes;
        Plot.Title(title);
        Plot.XLabel(sizeName);
        Plot.YLabel(countName);
        Plot.Axes.Bottom.TickGenerator = new NumericManual([.. sizes.Select(Math.Log10)], [.. sizes.Select(Label)]);
        Plot.Axes.Left.TickGenerator = new NumericAutomatic
        {
            IntegerTicksOnly = true,
            MinorTickGenerator = new LogMinorTickGenerator(),
            LabelFormatter = exponent => Math.Pow(10, exponent).ToString("N0", CultureInfo.InvariantCulture),
        };
        Plot.Legend.SymbolWidth = 45;
        Plot.ShowLegend(Edge.Right);
        Console.WriteLine($"\n{title}\n{sizeName}: {string.Join(' ', sizes.Select(Label))}");
    }

    public Plot Plot { get; } = new();

    /// <summary>Draws a line up to the first size whose count is infinite.</summary>
    public void AddMeasured(string name, int color, bool dashed, Func<double, double> count)
    {
        double[] counts = [.. sizes.Select(count).TakeWhile(double.IsFinite)];
        Add(name, counts, Plot.Add.Palette.GetColor(color), dashed ? LinePattern.DenselyDashed : LinePattern.Solid, markerSize: 6);
        Console.WriteLine($"{name}: {string.Join(' ', counts.Select(Label))}");
    }

    public void AddPredicted(string name, LinePattern pattern, Func<double, double> count) =>
        Add(name, [.. sizes.Select(count)], Colors.Gray, pattern, markerSize: 0);

    private static string Label(double value) => value.ToString(value < 1e5 ? "0.#" : "0e0", CultureInfo.InvariantCulture);

    private void Add(string name, double[] counts, Color color, LinePattern pattern, float markerSize)
    {
        // A count of zero has no logarithm, and is left out.
        var points = sizes.Zip(counts).Where(point => point.Second > 0);
        var line = Plot.Add.Scatter(points.Select(point => new Coordinates(Math.Log10(point.First), Math.Log10(point.Second))).ToArray(), color);
        (line.LegendText, line.LinePattern, line.LineWidth, line.MarkerSize) = (name, pattern, 2, markerSize);
    }
}
