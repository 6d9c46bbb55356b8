namespace RescaledLp.Fast.Bench;

/// <summary>A Markdown table. Each line is printed as it is added, which shows the progress of a long run.</summary>
internal sealed class Table
{
    private readonly List<string> lines = [];

    public Table(params string[] headings)
    {
        Console.WriteLine();
        Add(headings);
        Add([.. headings.Select(_ => "---")]);
    }

    public void Add(params string[] cells)
    {
        lines.Add($"| {string.Join(" | ", cells.Select(cell => cell.Replace("|", @"\|", StringComparison.Ordinal)))} |");
        Console.WriteLine(lines[^1]);
    }

    public override string ToString() => string.Join('\n', lines);
}
