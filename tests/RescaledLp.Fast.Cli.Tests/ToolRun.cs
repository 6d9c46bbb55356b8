using System.Text;
using System.Text.Json;

namespace RescaledLp.Fast.Cli.Tests;

/// <summary>One run of the tool in this process, and all that it printed.</summary>
internal sealed record ToolRun(int ExitCode, string Output, string Error)
{
    public JsonElement Json => JsonElement.Parse(Output);

    /// <summary>Runs a command line, split at spaces, with <paramref name="input"/> on standard input.</summary>
    public static ToolRun Of(string commandLine, string input = "") =>
        Of(commandLine.Split(' ', StringSplitOptions.RemoveEmptyEntries), new MemoryStream(Encoding.UTF8.GetBytes(input)));

    public static ToolRun Of(string[] arguments, Stream input, CancellationToken cancellation = default)
    {
        using StringWriter output = new(), error = new();
        int exitCode = Tool.Run(arguments, new Terminal(input, output, error, IsInteractive: false, cancellation));
        return new ToolRun(exitCode, output.ToString(), error.ToString());
    }

    public double[] Vector(string key) => [.. Json.GetProperty(key).EnumerateArray().Select(entry => entry.GetDouble())];
}
