using System.CommandLine;

namespace RescaledLp.Fast.Cli;

/// <summary>The flags of a table, and those that pick its label and its positive class. Making them adds them to a verb.</summary>
internal sealed class LabelledTableFlags : TableFlags
{
    private readonly Option<string> label = new("--label")
    {
        HelpName = "COLUMN",
        Description = "The column of classes, by name or by number from 1. The default is the last.",
    };

    private readonly Option<string> positive = new("--positive")
    {
        HelpName = "VALUE",
        Description = "The class to set against all others. It may be left out where there are two.",
    };

    public LabelledTableFlags(Command verb)
        : base(verb)
    {
        verb.Options.Add(label);
        verb.Options.Add(positive);
    }

    public override TableSettings Settings(ParseResult flags) =>
        base.Settings(flags) with { Label = flags.GetValue(label), Positive = flags.GetValue(positive) };
}
