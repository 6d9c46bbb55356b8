namespace RescaledLp.Fast.Bench;

/// <summary>Our checked answer to one problem.</summary>
internal readonly record struct Solved(int Steps, Timing Timing);

/// <summary>Our solver and the peers that finished, fastest first, on one problem.</summary>
internal sealed record Match(Solved Ours, PeerEntry[] Peers)
{
    public static string[] Headings => ["Steps", "Ours", "Allocated", .. Peer.Available.Select(peer => peer.Name), "Speed-up"];

    public PeerEntry? Best => Peers.FirstOrDefault();

    public double? SpeedUp => Best?.Seconds / Ours.Timing.Seconds;

    public string[] Cells =>
    [
        $"{Ours.Steps}",
        Figures.Time(Ours.Timing.Seconds),
        Figures.Bytes(Ours.Timing.Bytes),
        .. Peer.Available.Select(peer => Figures.Time(Peers.SingleOrDefault(entry => entry.Peer == peer)?.Seconds)),
        Figures.Ratio(SpeedUp),
    ];
}

/// <summary>A solver against the peers, on some families at the standard sizes.</summary>
/// <param name="Marker">The name of the block in the docs, and of its plot.</param>
/// <param name="Subject">What the problems are called.</param>
/// <param name="Families">The families' names.</param>
/// <param name="Targets">The speed-ups that we must reach and hope to reach, one pair for each standard size.</param>
internal sealed record Comparison(string Marker, string Subject, string[] Families, (int Must, int Hope)[] Targets)
{
    /// <summary>Plays every family at every size.</summary>
    public void Measure(SuiteRun run, Func<string, Shape, Match> play)
    {
        Shape[] shapes = run.Meter.Sizes(Shape.Standard);
        var byFamily = new Table(["Size", "Family", .. Match.Headings, "The best peer's settings"]);
        Match[][] matches = [.. shapes.Select(shape => Families.Select(family =>
        {
            Match match = play(family, shape);
            string settings = match.Best is PeerEntry best ? $"{best.Form.Name}, {best.Settings}" : Figures.Missing;
            byFamily.Add([$"{shape}", family, .. match.Cells, settings]);
            return match;
        }).ToArray())];

        // A family that no peer answered has no ratio, and is left out of all three means.
        Match[][] contested = [.. matches.Select(size => Array.FindAll(size, match => match.Best is not null))];
        double?[] means = [.. contested.Select(size => Figures.GeometricMean(size.Select(match => match.SpeedUp!.Value)))];
        var summary = new Table("Size", "Ours", "Best peer", "Speed-up", "Least speed-up", "Target", "Stretch target");
        foreach (var (index, size) in contested.Index())
        {
            string Target(int ratio) => means[index] is double mean ? $"{ratio}×, {(mean >= ratio ? "met" : "missed")}" : $"{ratio}×";
            summary.Add(
                $"{shapes[index]}",
                Figures.Time(Figures.GeometricMean(size.Select(match => match.Ours.Timing.Seconds))),
                Figures.Time(Figures.GeometricMean(size.Select(match => match.Best!.Seconds))),
                Figures.Ratio(means[index]),
                Figures.Ratio(size.Min(match => match.SpeedUp)),
                Target(Targets[index].Must),
                Target(Targets[index].Hope));
        }

        string title = $"{Subject}: speed-up over the best peer, on one thread";
        var series = shapes.Zip(matches, (shape, size) => ($"{shape}", Array.ConvertAll(size, match => match.SpeedUp)));
        using var plot = Charts.GroupedBars(title, "times faster", Families, [.. series]);
        run.Report.Add(Marker, summary, run.Report.AddPlot($"speed-up-{Marker}", title, plot), byFamily);
        run.SpeedUps[Subject] = means;
    }
}
