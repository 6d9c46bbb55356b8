using System.Text;
using RescaledLp.Fast.Formats;

namespace RescaledLp.Fast.Cli;

/// <summary>The lines of a table that are not empty or plain comments, with a sample read ahead to tell the layout from.</summary>
internal sealed class TableLines
{
    // Enough rows to outvote the titles; the other two bounds keep the sample small when lines are long or have no numbers.
    private const int SampleRows = 100;
    private const int MaxSampleLines = 10_000;
    private const int MaxSampleChars = 1 << 22;

    // A spreadsheet's cell holds at most this much, so a quote that stays open for longer is a stray one.
    private const int MaxQuotedChars = 32_767;

    private readonly TextSource source;
    private readonly Queue<(int Number, string Text)> ahead = new();
    private readonly List<(int Number, string Text)> sample = [];
    private int firstJoinedLine;

    public TableLines(TextSource source, int skipLines)
    {
        this.source = source;
        while (source.LineNumber < skipLines && source.TryReadLine(out _))
        {
        }

        int rows = 0, chars = 0;
        while (rows < SampleRows && ahead.Count < MaxSampleLines && (chars < MaxSampleChars || ahead.Count < 2) && TryReadSource(out var line))
        {
            (int, string) entry = (Number, line.ToString());
            ahead.Enqueue(entry);
            chars += line.Length;
            if (!IsComment(line))
            {
                sample.Add(entry);
                rows += CellText.HasDigit(line) ? 1 : 0;
            }
        }
    }

    /// <summary>The first lines that are not comments. <see cref="TryRead"/> gives them again.</summary>
    public IReadOnlyList<(int Number, string Text)> Sample => sample;

    /// <summary>The last comment above all other lines, which may be a header.</summary>
    public (int Number, string Text)? OpeningComment { get; private set; }

    /// <summary>Where the line last read began.</summary>
    public int Number { get; private set; }

    private int Comments { get; set; }

    public static bool IsComment(ReadOnlySpan<char> line) =>
        line.TrimStart(' ') is (['#' or '%', ..] or ['/', '/', ..]) and var text && !CellText.StartsWithSpreadsheetError(text);

    /// <summary>Reads a line. A comment comes too if it might be a row, as #12,5,7 might.</summary>
    public bool TryRead(out ReadOnlySpan<char> line)
    {
        if (!ahead.TryDequeue(out (int Number, string Text) next))
        {
            return TryReadSource(out line);
        }

        Number = next.Number;
        line = next.Text;
        return true;
    }

    public void AddNotes(List<string> notes, int headerLine)
    {
        if (Comments - (OpeningComment?.Number == headerLine ? 1 : 0) is > 0 and int count)
        {
            notes.Add($"Passed over {Summary.Count(count, "comment line")}.");
        }

        if (firstJoinedLine > 0)
        {
            notes.Add($"A quoted cell on line {firstJoinedLine} goes on in the next line.");
        }
    }

    private static bool EndsInsideQuotes(ReadOnlySpan<char> line, bool startsInside)
    {
        bool inside = startsInside;
        for (int i = 0; i < line.Length; i++)
        {
            if (line[i] != '"')
            {
                continue;
            }

            if (inside && line[(i + 1)..] is ['"', ..])
            {
                i++;
            }
            else
            {
                inside = !inside && line[..i].TrimEnd(' ') is [] or [.., ',' or ';' or '\t' or '|'];
            }
        }

        return inside;
    }

    private bool TryReadSource(out ReadOnlySpan<char> line)
    {
        while (source.TryReadLine(out line))
        {
            Number = source.LineNumber;
            if (IsComment(line))
            {
                Comments++;
                OpeningComment = sample.Count == 0 ? (Number, line.ToString()) : OpeningComment;
                if (line.TrimStart(" #%/").Length == line.Length - 1 && (sample.Count > 0 || CellText.HasDigit(line)))
                {
                    return true;
                }
            }
            else if (!line.IsWhiteSpace())
            {
                line = line.Contains('"') && EndsInsideQuotes(line, startsInside: false) ? JoinQuoted(line) : line;
                return true;
            }
        }

        return false;
    }

    private string JoinQuoted(ReadOnlySpan<char> line)
    {
        firstJoinedLine = firstJoinedLine == 0 ? Number : firstJoinedLine;
        var joined = new StringBuilder().Append(line);
        int longest = line.Length + MaxQuotedChars;
        do
        {
            if (joined.Length > longest || !source.TryReadLine(out line))
            {
                throw source.Error(Number, "a quote opens a cell here and is never closed. Close it or remove it.");
            }

            joined.Append(' ').Append(line);
        }
        while (EndsInsideQuotes(line, startsInside: true));
        return joined.ToString();
    }
}
