using System.Text.RegularExpressions;

namespace RescaledLp.Fast.Formats.Models.Lp;

/// <summary>The lines of a CPLEX LP file that hold more than a comment, with a view of the next one.</summary>
internal sealed partial class LpLines(TextSource source)
{
    /// <summary>The line last read, without its comment.</summary>
    public string Text { get; private set; } = "";

    public int Number { get; private set; }

    public bool TryAdvance()
    {
        ReadOnlySpan<char> next = ReadContent();
        (Text, Number) = (next.ToString(), source.LineNumber);
        if (next.TrimStart() is ['/', '*' or '/', ..] || (next.Contains(';') && EndsStatement().IsMatch(next)))
        {
            throw source.Error("this looks like lp_solve's own LP format or MathProg, with their semicolons and /* comments */. Only CPLEX LP "
                + "and MPS are read: convert it with 'lp_solve -parse FILE -wfmps OUT' or 'glpsol --check --math FILE --wlp OUT'.");
        }

        return !next.IsEmpty;
    }

    /// <summary>The line after <see cref="Text"/>, which is empty at the end of the file. It holds until the next call.</summary>
    public ReadOnlySpan<char> PeekNext()
    {
        ReadOnlySpan<char> next = ReadContent();
        if (!next.IsEmpty)
        {
            source.UnreadLine();
        }

        return next;
    }

    [GeneratedRegex(@";\s*(?:\z|/[/*])")]
    private static partial Regex EndsStatement();

    /// <summary>GLPK writes the objective's constant in this comment, and no solver reads it back.</summary>
    [GeneratedRegex(@"^\\\* constant term = (?<value>\S{1,30}) \*\\")]
    private static partial Regex ConstantComment();

    private ReadOnlySpan<char> ReadContent()
    {
        while (source.TryReadLine(out var line))
        {
            int comment = line.IndexOf('\\') is >= 0 and int backslash ? backslash : line.Length;
            if (!line[..comment].IsWhiteSpace())
            {
                return line[..comment];
            }

            if (ConstantComment().IsMatch(line[comment..]))
            {
                string value = ConstantComment().Match(line[comment..].ToString()).Groups["value"].Value;
                source.Warn($"the constant term {TextSource.Quote(value)} stands in a comment, so the objective is without it. "
                    + "Add it to the objective's line to count it.");
            }
        }

        return default;
    }
}
