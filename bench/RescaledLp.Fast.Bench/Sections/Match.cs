namespace RescaledLp.Fast.Bench;

/// <summary>Our checked answer to one problem. Of a run of scenarios it has the mean pivots, and no steps.</summary>
internal readonly record struct Solved(int Steps, Timing Timing, double Pivots = 0);

/// <summary>Our solver against the peers on one problem.</summary>
/// <param name="Ours">Our figures.</param>
/// <param name="Peers">The peers that finished in this run, fastest first.</param>
/// <param name="BestSeconds">The best peer's time, if any gave a right answer.</param>
internal sealed record Match(Solved Ours, PeerEntry[] Peers, double? BestSeconds)
{
    /// <summary>Our figures with the 256-bit kernels, where those are not the default.</summary>
    public Solved? OnAvx2 { get; init; }

    public double? SpeedUp => BestSeconds / Ours.Timing.Seconds;

    public double? SpeedUpOnAvx2 => BestSeconds / OnAvx2?.Timing.Seconds;

    public string Settings => Peers is [PeerEntry best, ..] ? $"{best.Form}, {best.Settings}" : Figures.Missing;

    public static string[] Headings(IEnumerable<Peer> peers) => ["Ours", "Allocated", .. peers.Select(peer => peer.Name), "Speed-up"];

    public static double? MeanSpeedUp(IEnumerable<Match> matches) => Figures.GeometricMean(matches.Select(match => match.SpeedUp).OfType<double>());

    /// <summary>The same problem, with each peer's better time from this match or the other.</summary>
    public Match Or(Match other) => this with
    {
        Peers = [.. Peers.Concat(other.Peers).OrderBy(entry => entry.Seconds).DistinctBy(entry => entry.Peer)],
        BestSeconds = new[] { BestSeconds, other.BestSeconds }.Min(),
    };

    public string[] Cells(IEnumerable<Peer> peers) =>
    [
        Figures.Time(Ours.Timing.Seconds),
        Figures.Bytes(Ours.Timing.Bytes),
        .. peers.Select(peer => Figures.Time(Peers.SingleOrDefault(entry => entry.Peer == peer)?.Seconds)),
        Figures.Ratio(SpeedUp),
    ];
}
