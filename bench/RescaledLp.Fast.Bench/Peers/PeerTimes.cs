using System.Globalization;

namespace RescaledLp.Fast.Bench;

/// <summary>The best peer's times from earlier runs, so that a run for tuning measures only us. A line is kind, name and microseconds, with tabs.</summary>
internal sealed class PeerTimes(FileInfo file)
{
    private readonly ILookup<(string Kind, string Name), double> known = (file.Exists ? File.ReadAllLines(file.FullName) : [])
        .Select(line => line.Split('\t'))
        .Where(cells => cells.Length > 2 && double.TryParse(cells[2], CultureInfo.InvariantCulture, out _))
        .ToLookup(cells => (cells[0], cells[1]), cells => 1e-6 * double.Parse(cells[2], CultureInfo.InvariantCulture));

    /// <summary>Looks the time up, or else races the peers and appends it.</summary>
    public double? Best(string kind, string name, Func<PeerEntry[]> race)
    {
        if (known.Contains((kind, name)))
        {
            return known[(kind, name)].Min();
        }

        if (race().FirstOrDefault() is not PeerEntry best)
        {
            return null;
        }

        File.AppendAllText(file.FullName, FormattableString.Invariant($"{kind}\t{name}\t{1e6 * best.Seconds:F1}\t{best.Peer.Name}, {best.Form}, {best.Settings}\n"));
        return best.Seconds;
    }
}
