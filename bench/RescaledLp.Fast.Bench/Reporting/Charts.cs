using ScottPlot;
using ScottPlot.TickGenerators;

namespace RescaledLp.Fast.Bench;

/// <summary>The plots of the performance page.</summary>
internal static class Charts
{
    private const double GroupWidth = 0.8;

    /// <summary>A group of bars for each name, with one bar in it from each series. A null value leaves a gap.</summary>
    public static Plot GroupedBars(string title, string unit, string[] groups, IReadOnlyList<(string Name, double?[] Values)> series)
    {
        var plot = new Plot();
        double width = GroupWidth / series.Count;
        foreach (var (index, (name, values)) in series.Index())
        {
            Color color = plot.Add.Palette.GetColor(index);
            var bars = plot.Add.Bars(values.Index().Where(value => value.Item is not null).Select(value => new Bar
            {
                Position = value.Index + (width * (index + 0.5)) - (GroupWidth / 2),
                Size = width,
                Value = value.Item!.Value,
                Label = Figures.Number(value.Item),
                FillColor = color,
                LineWidth = 0,
            }).ToList());
            bars.LegendText = name;
        }

        plot.Title(title);
        plot.YLabel(unit);
        plot.Axes.Bottom.TickGenerator = new NumericManual([.. groups.Select((_, index) => (double)index)], groups);
        plot.Axes.Bottom.TickLabelStyle.FontSize = 14;
        plot.Axes.Margins(left: 0.03, right: 0.03, bottom: 0, top: 0.12);
        plot.Grid.XAxisStyle.IsVisible = false;
        plot.Legend.Orientation = Orientation.Horizontal;
        plot.ShowLegend(Edge.Bottom);
        return plot;
    }
}
