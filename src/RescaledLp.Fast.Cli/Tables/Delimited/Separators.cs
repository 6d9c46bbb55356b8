namespace RescaledLp.Fast.Cli;

/// <summary>The separators of a table, and the vote that picks one.</summary>
internal static class Separators
{
    /// <summary>In order of preference: text and numbers are less likely to hold the earlier ones.</summary>
    public const string All = "\t;|, ";

    public static string Name(char separator) => separator switch
    {
        '\t' => "tab",
        ';' => "semicolon",
        '|' => "bar",
        ',' => "comma",
        _ => "space",
    };

    /// <summary>The separator that a line such as sep=; declares, as Excel reads it.</summary>
    public static char? Declared(string line) =>
        line.Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', char separator] && All.Contains(separator) ? separator : null;

    /// <summary>The separator that most lines with numbers ask for. Later lines settle a tie, since titles come first.</summary>
    public static char Guess(IReadOnlyList<string> lines, char? decimalMark)
    {
        char?[] votes = [.. lines.Reverse().Select(line => Vote(line, decimalMark))];
        bool isText = votes is [null, ..] && 2 * votes.Count(vote => vote is null) > votes.Length;
        return (isText ? MostRegular(lines) : null) ?? votes.OfType<char>().CountBy(vote => vote)
            .OrderByDescending(tally => tally.Value).Select(tally => tally.Key).FirstOrDefault(',');
    }

    /// <summary>For a table of words: the first separator that cuts most lines into as many cells as it does the last.</summary>
    private static char? MostRegular(IReadOnlyList<string> lines) => All.Cast<char?>().FirstOrDefault(separator =>
    {
        var cells = new Cells(separator.GetValueOrDefault());
        int count = cells.Split(lines[^1]).Count;
        return count > 1 && 2 * lines.Count(line => cells.Split(line).Count == count) > lines.Count;
    });

    // The right separator leaves the fewest cells in which digits are mixed with something else: 1,5;2,5 split at commas leaves 5;2.
    private static char? Vote(string line, char? decimalMark)
    {
        if (CellText.TryParse(line.AsSpan().Trim(), decimalMark ?? '.', out _))
        {
            return ' ';
        }

        char? best = null;
        (int Mixed, int MinusNumbers) bestScore = (int.MaxValue, 0);
        foreach (char separator in All.Where(mark => line.Contains(mark) || (mark == ' ' && line.Contains('\t'))))
        {
            Cells cells = new Cells(separator).Split(line);
            int numbers = 0, mixed = 0;
            bool holdsSeparator = false;
            for (int column = 0; column < cells.Width; column++)
            {
                if (CellText.Kind(cells[column]) == CellKind.Number)
                {
                    numbers++;
                }
                else if (CellText.HasDigit(cells[column]))
                {
                    mixed++;
                    holdsSeparator |= cells[column].ContainsAny(",;|");
                }
            }

            // Text is full of spaces, so they win only where no other separator explains the line.
            bool yields = separator == ' ' && best is not null && (best == '\t' || holdsSeparator || mixed == bestScore.Mixed);
            if (cells.Count > 1 && numbers > 0 && !yields && (mixed, -numbers).CompareTo(bestScore) < 0)
            {
                (best, bestScore) = (separator, (mixed, -numbers));
            }
        }

        return best;
    }
}
