using RescaledLp.Fast.Formats;

namespace RescaledLp.Fast.Cli;

/// <summary>A line of a scenario file, as text.</summary>
internal sealed record ScenarioLine(int Number, string Scenario, string Change, string Row, string Column, string Value)
{
    /// <summary>Whether spaces hid an empty cell, so that <see cref="Row"/> holds the one name that is there, of a row or of a column.</summary>
    public bool HasOneName { get; init; }
}

/// <summary>The lines of a scenario file. The header is known, so it tells the separator, the order of the columns and where the titles end.</summary>
internal sealed class ScenarioTable
{
    private const string Header = "scenario,change,row,column,value";

    private static readonly string[] Names = Header.Split(',');

    private readonly int headerLine, width;
    private readonly int[] places;

    public ScenarioTable(TextSource source)
    {
        var lines = new TableLines(source, skipLines: 0);
        (int Number, string Text)[] candidates = lines.OpeningComment is (int number, string text)
            ? [.. lines.Sample, (number, text.TrimStart(' ', '#', '%', '/'))]
            : [.. lines.Sample];
        (headerLine, Separator, width, places) = candidates.SelectMany(line => Separators.All, (line, mark) => AsHeader(line, mark)).FirstOrDefault(found => found is not null)
            ?? throw source.Error(lines.Sample is [var first, ..] ? first.Number : 0, $"the header is missing. It must name the columns {Header}.");
        var cells = new Cells(Separator);
        while (lines.TryRead(out ReadOnlySpan<char> line))
        {
            if (lines.Number == headerLine || cells.Split(line).Width == 0)
            {
                continue;
            }

            if (lines.Number > headerLine && !TableLines.IsComment(line))
            {
                Lines.Add(Read(source, lines.Number, cells));
            }
            else if (cells.Count >= width && Kind(cells[places[1]].ToString()) is not null)
            {
                source.Warn(lines.Number, lines.Number < headerLine
                    ? "this line is above the header, so it is taken as a title and changes nothing."
                    : "this line is taken as a comment and changes nothing. If it begins with a scenario's name, put that in quotes.");
            }
        }
    }

    public char Separator { get; }

    public List<ScenarioLine> Lines { get; } = [];

    public static ChangeKind? Kind(string word) =>
        Enum.GetValues<ChangeKind>().Cast<ChangeKind?>().FirstOrDefault(kind => word.Equals($"{kind}", StringComparison.OrdinalIgnoreCase));

    private static (int Line, char Separator, int Width, int[] Places)? AsHeader((int Number, string Text) line, char separator)
    {
        Cells cells = new Cells(separator).Split(line.Text);
        string[] words = [.. Enumerable.Range(0, cells.Width).Select(column => cells[column].ToString().ToLowerInvariant())];
        return Names.All(name => words.Count(name) == 1) ? (line.Number, separator, words.Length, [.. Names.Select(name => words.IndexOf(name))]) : null;
    }

    private ScenarioLine Read(TextSource source, int number, Cells cells)
    {
        // R writes no heading above its row names.
        int shift = cells.Count == width + 1 && Kind(cells[places[1] + 1].ToString()) is not null && Kind(cells[places[1]].ToString()) is null ? 1 : 0;
        bool hasOneName = Separator == ' ' && cells.Count == width - 1 && places[3] == places[2] + 1;
        if (cells.Width > width + shift || (cells.Count <= places.Max() && !hasOneName))
        {
            throw source.Error(number, $"this line has {Summary.Count(cells.Width, "cell")}, split at each {Separators.Name(Separator)}, but the header has {width}.");
        }

        string Cell(int name) => cells[places[name] + shift - (hasOneName && places[name] > places[2] ? 1 : 0)].ToString();
        return new(number, Cell(0), Cell(1), Cell(2), hasOneName ? "" : Cell(3), Cell(4)) { HasOneName = hasOneName };
    }
}
