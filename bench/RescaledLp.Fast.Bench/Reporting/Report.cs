using ScottPlot;

namespace RescaledLp.Fast.Bench;

/// <summary>What a run has found so far, and how it gets into the docs.</summary>
internal sealed class Report
{
    private const string Page = "docs/performance.md", Readme = "README.md", Images = "docs/images";
    private const int PlotWidth = 900, PlotHeight = 450;

    private readonly List<(string File, string Marker, string Text)> blocks = [];
    private readonly List<(string Name, byte[] Png)> plots = [];

    /// <summary>Sets what stands between the markers of this name in the performance page.</summary>
    public void Add(string marker, params object[] paragraphs) => blocks.Add((Page, marker, string.Join("\n\n", paragraphs)));

    /// <summary>Sets what stands between the markers of this name in another page.</summary>
    public void AddToPage(string page, string marker, string text) => blocks.Add((page, marker, text));

    public void AddHeadline(Table table) => blocks.Add((Readme, "headline", table.ToString()));

    /// <summary>Draws the plot, and gives the Markdown that shows it in the performance page.</summary>
    public string AddPlot(string name, string description, Plot plot)
    {
        plots.Add((name, plot.GetImageBytes(PlotWidth, PlotHeight, ImageFormat.Png)));
        return $"![{description}](images/{name}.png)";
    }

    /// <summary>Rewrites the marked blocks and the plots that were measured. Returns false if a block had no place to go.</summary>
    public bool Publish(string root)
    {
        Directory.CreateDirectory(Path.Combine(root, Images));
        foreach (var (name, png) in plots)
        {
            File.WriteAllBytes(Path.Combine(root, Images, $"{name}.png"), png);
        }

        bool complete = true;
        foreach (var (file, marker, text) in blocks)
        {
            complete &= Rewrite(Path.Combine(root, file), marker, text);
        }

        return complete;
    }

    private static bool Rewrite(string path, string marker, string block)
    {
        (string opening, string closing) = ($"<!-- bench:{marker} -->", $"<!-- /bench:{marker} -->");
        string text = File.Exists(path) ? File.ReadAllText(path) : "";
        int start = text.IndexOf(opening, StringComparison.Ordinal);
        int end = text.IndexOf(closing, Math.Max(start, 0), StringComparison.Ordinal);
        if (start < 0 || end < 0)
        {
            Console.Error.WriteLine($"{path} lacks the lines {opening} and {closing}, so that table was not written.");
            return false;
        }

        File.WriteAllText(path, $"{text[..start]}{opening}\n\n{block}\n\n{text[end..]}");
        return true;
    }
}
