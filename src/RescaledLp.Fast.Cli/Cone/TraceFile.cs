using System.Globalization;

namespace RescaledLp.Fast.Cli;

/// <summary>Writes one CSV row for each step of a solve. Repeats of the solve take the same steps, and are left out.</summary>
internal sealed class TraceFile : IDisposable
{
    private readonly StreamWriter writer;
    private int lastStep;

    public TraceFile(StreamWriter writer)
    {
        this.writer = writer;
        writer.WriteLine("step,rescalings,log_potential,gradient_norm,log_volume_gain");
    }

    public void Write(ConeProgress progress)
    {
        if (progress.Step > lastStep)
        {
            lastStep = progress.Step;
            writer.WriteLine(string.Create(
                CultureInfo.InvariantCulture,
                $"{progress.Step},{progress.Rescalings},{progress.LogPotential},{progress.GradientNorm},{progress.LogVolumeGain}"));
        }
    }

    public void Dispose() => writer.Dispose();
}
