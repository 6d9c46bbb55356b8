using System.CommandLine;

namespace RescaledLp.Fast.Cli;

/// <summary>The flags that say how to read a table. Making them adds them to a verb.</summary>
internal class TableFlags
{
    private readonly Option<char?> separator = Flag.Choice(
        "--separator",
        "What stands between a table's cells. The default is told from the file.",
        [.. Separators.All.Select(mark => (Separators.Name(mark), mark)), .. Separators.All.Select(mark => ($"{mark}", mark)), (@"\t", '\t')]);

    private readonly Option<char?> decimalMark = Flag.Choice(
        "--decimal",
        "The decimal mark. Once it is given, digits may be grouped in thousands.",
        [("point", '.'), ("comma", ','), (".", '.'), (",", ',')]);

    private readonly Option<YesOrNo?> header = Flag.Choice<YesOrNo>("--header", "Whether the table's first row names its columns.");

    private readonly Option<int?> skipLines = Flag.Whole("--skip-lines", "Pass over the first N lines of a table.", least: 0);

    private readonly Option<string[]> ignore = new("--ignore")
    {
        HelpName = "COLUMNS",
        Description = "Columns to leave out, by name or by number from 1, as in id,3,5-8. They may hold text.",
    };

    public TableFlags(Command verb)
    {
        foreach (Option option in new Option[] { ignore, separator, decimalMark, header, skipLines })
        {
            verb.Options.Add(option);
        }
    }

    // The parser lets a flag of type bool take no words but true and false.
    private enum YesOrNo
    {
        Yes,
        No,
    }

    public virtual TableSettings Settings(ParseResult flags) => new()
    {
        Separator = flags.GetValue(separator),
        DecimalMark = flags.GetValue(decimalMark),
        HasHeader = flags.GetValue(header) is { } given ? given == YesOrNo.Yes : null,
        SkipLines = flags.GetValue(skipLines) ?? 0,
        Ignore = flags.GetValue(ignore) ?? [],
    };
}
