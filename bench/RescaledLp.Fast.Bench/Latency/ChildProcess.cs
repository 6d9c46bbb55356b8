using System.Diagnostics;

namespace RescaledLp.Fast.Bench;

/// <summary>A program from this one's folder, run in a process of its own that ends when this is disposed.</summary>
internal sealed class ChildProcess : IDisposable
{
    private readonly Process process;

    public ChildProcess(string assembly, params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, $"{assembly}.dll"), .. arguments])
        {
            RedirectStandardOutput = true,
        };
        process = Process.Start(start) ?? throw new InvalidOperationException($"{assembly} did not start.");
    }

    public string ReadLine() => process.StandardOutput.ReadLine() ?? throw new InvalidOperationException("The child process ended too soon.");

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}
