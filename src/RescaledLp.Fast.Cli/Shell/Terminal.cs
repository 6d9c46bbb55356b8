namespace RescaledLp.Fast.Cli;

/// <summary>All that the tool sees of its process, so that tests can run it in theirs.</summary>
/// <param name="Input">Standard input.</param>
/// <param name="Output">Standard output, for the answer alone.</param>
/// <param name="Error">Standard error, for refusals and progress.</param>
/// <param name="IsInteractive">Whether a person watches standard error.</param>
/// <param name="Cancellation">Set by Ctrl+C.</param>
internal sealed record Terminal(Stream Input, TextWriter Output, TextWriter Error, bool IsInteractive, CancellationToken Cancellation);
