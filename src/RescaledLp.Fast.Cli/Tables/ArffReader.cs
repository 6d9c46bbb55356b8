using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using RescaledLp.Fast.Formats;

namespace RescaledLp.Fast.Cli;

/// <summary>Reads Weka's ARFF, dense or sparse. The features must be numbers; the label and ignored attributes may be of any type.</summary>
internal sealed partial class ArffReader(TextSource source)
{
    public const string FormatName = "ARFF";

    private readonly List<string> names = [];

    // What a sparse row leaves out, as it would be written: 0, or the first value of a nominal attribute.
    private readonly List<string> omitted = [];
    private readonly StringBuilder dense = new();

    public static bool Recognises(ReadOnlySpan<char> preview)
    {
        foreach (ReadOnlySpan<char> line in preview.EnumerateLines())
        {
            if (line.Trim() is [not '%', ..] text)
            {
                return StartsWith(text, "@relation") || StartsWith(text, "@attribute");
            }
        }

        return false;
    }

    public static Table Read(TextSource source, TableSettings settings, ClassLabels labels) => new ArffReader(source).Read(settings, labels);

    private static bool StartsWith(ReadOnlySpan<char> line, string keyword) => line.StartsWith(keyword, StringComparison.OrdinalIgnoreCase);

    /// <summary>The first such character outside quotes, or the text's length.</summary>
    private static int IndexOutsideQuotes(ReadOnlySpan<char> text, char wanted)
    {
        char? quote = null;
        for (int i = 0; i < text.Length; i += text[i] == '\\' ? 2 : 1)
        {
            if (quote is null && text[i] == wanted)
            {
                return i;
            }

            quote = text[i] == quote ? null : quote ?? (text[i] is '\'' or '"' ? text[i] : null);
        }

        return text.Length;
    }

    [GeneratedRegex("""^@attribute\s+(?:'(?<name>(?:\\.|[^\\'])*)'|"(?<name>(?:\\.|[^\\"])*)"|(?<name>(?>[^\s{]+)))\s*(?<type>\S.*)""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Attribute();

    private Table Read(TableSettings settings, ClassLabels labels)
    {
        ReadHeader();
        var columns = new ColumnChoice(source, [.. names], settings, hasLabel: true);
        var table = new TableBuilder(source, columns, new CellNumbers(source, columns, '.'), labels);
        Cells byCommas = new(','), bySpaces = new(' ');
        while (TryReadContent(out ReadOnlySpan<char> line))
        {
            Cells cells = line[0] == '{' ? byCommas.Split(Expand(line)) : line.Contains(',') ? byCommas.Split(line) : bySpaces.Split(line);
            if (cells.Width > names.Count || cells.Count < names.Count)
            {
                throw source.Error(cells[cells.Count - 1] is ['{', ..]
                    ? "rows with weights are not read. Remove the weights."
                    : $"the row has {Summary.Count(cells.Count, "value")}, but there are {names.Count} attributes.");
            }

            table.Add(cells, source.LineNumber);
        }

        return table.Build(FormatName, []);
    }

    private void ReadHeader()
    {
        while (TryReadContent(out ReadOnlySpan<char> line))
        {
            if (line.Equals("@data", StringComparison.OrdinalIgnoreCase))
            {
                return;
            }

            if (Attribute().Match(line.ToString()) is { Success: true } attribute)
            {
                ReadOnlySpan<char> type = attribute.Groups["type"].ValueSpan;
                if (StartsWith(type, "relational"))
                {
                    throw source.Error("relational attributes are not read.");
                }

                MatrixLimits.Check(source, source.LineNumber, 1, names.Count);
                names.Add(attribute.Groups["name"].Value.Replace("\\'", "'", StringComparison.Ordinal));
                omitted.Add(type[0] == '{' ? type[1..IndexOutsideQuotes(type, ',')].TrimEnd('}').ToString() : "0");
            }
            else if (!StartsWith(line, "@relation"))
            {
                throw source.Error($"expected @attribute with a name and a type, or @data, not {TextSource.Quote(line)}.");
            }
        }

        throw source.Error("the file is cut off: there is no @data line.");
    }

    /// <summary>Writes a sparse row such as {0 1.5, 3 yes} out in full.</summary>
    private string Expand(ReadOnlySpan<char> line)
    {
        if (IndexOutsideQuotes(line, '}') != line.Length - 1)
        {
            throw source.Error("a sparse row must end at its closing brace. Weights are not read.");
        }

        dense.Clear();
        int next = 0;
        for (ReadOnlySpan<char> rest = line[1..^1].Trim(); !rest.IsEmpty; next++)
        {
            int end = IndexOutsideQuotes(rest, ',');
            ReadOnlySpan<char> pair = rest[..end].Trim();
            int gap = pair.IndexOfAny(' ', '\t');
            if (gap < 0 || !int.TryParse(pair[..gap], NumberStyles.None, CultureInfo.InvariantCulture, out int index)
                || index < next || index >= names.Count)
            {
                throw source.Error($"{TextSource.Quote(pair)} is not an ascending index below {names.Count} and a value.");
            }

            next = AppendOmitted(next, index);
            dense.Append(pair[gap..]).Append(',');
            rest = rest[Math.Min(end + 1, rest.Length)..];
        }

        AppendOmitted(next, names.Count);
        return dense.ToString();
    }

    private int AppendOmitted(int from, int to)
    {
        for (int column = from; column < to; column++)
        {
            dense.Append(omitted[column]).Append(',');
        }

        return to;
    }

    private bool TryReadContent(out ReadOnlySpan<char> line)
    {
        while (source.TryReadLine(out line))
        {
            line = (line.Contains('%') ? line[..IndexOutsideQuotes(line, '%')] : line).Trim();
            if (!line.IsEmpty)
            {
                return true;
            }
        }

        return false;
    }
}
