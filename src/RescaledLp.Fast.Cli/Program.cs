using RescaledLp.Fast.Cli;

// A native tool reads no runtime settings from a file, so this one comes from the environment.
if (Environment.GetEnvironmentVariable("RESCALEDLP_BASIS") is string basis and ("dense" or "sparse"))
{
    AppContext.SetData("RescaledLp.Fast.Basis", basis);
}

using var interrupted = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    // The first Ctrl+C stops the solve and lets it report. A second one ends the process.
    press.Cancel = !interrupted.IsCancellationRequested;
    interrupted.Cancel();
};

using Stream input = Console.OpenStandardInput();
return Tool.Run(args, new Terminal(input, Console.Out, Console.Error, IsInteractive: !Console.IsErrorRedirected, interrupted.Token));
