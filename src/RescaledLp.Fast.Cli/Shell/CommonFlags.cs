using System.CommandLine;
using RescaledLp.Fast.Formats;

namespace RescaledLp.Fast.Cli;

/// <summary>The file argument and the flags that every solving verb takes.</summary>
internal sealed class CommonFlags
{
    // The time of each repeat is kept, for the median.
    private const int MaxRepeats = 10_000_000;

    public CommonFlags(Command verb, string fileDescription)
    {
        File = new Argument<string>("FILE") { Description = $"{fileDescription} Give - for standard input." };
        File.Validators.Add(result =>
        {
            // The parser takes a misspelt flag for the file.
            if (result.Tokens is [{ Value: ['-', '-', ..] flag }])
            {
                result.AddError($"There is no flag {TextSource.Quote(flag)}.");
            }
        });
        verb.Arguments.Add(File);
        foreach (Option option in new Option[] { Json, TimeLimit, MaxSteps, Threads, Repeat })
        {
            verb.Options.Add(option);
        }
    }

    public Argument<string> File { get; }

    public Option<bool> Json { get; } =
        new("--json") { Description = "Print one JSON object, with the whole proof.", Arity = ArgumentArity.Zero };

    public Option<double?> TimeLimit { get; } =
        Flag.Number("--time-limit", "SECONDS", "Stop a solve after this long.", "a number of seconds, 0 or more", seconds => seconds >= 0);

    public Option<int?> MaxSteps { get; } = Flag.Whole("--max-steps", "Stop a solve after this many steps.", least: 0);

    public Option<int?> Threads { get; } =
        Flag.Whole("--threads", "Threads for one solve. The default is 1.", least: 1, SolverGuard.MostThreads);

    public Option<int?> Repeat { get; } =
        Flag.Whole("--repeat", "Solve N times on one solver, and report the median time.", least: 1, MaxRepeats);
}
