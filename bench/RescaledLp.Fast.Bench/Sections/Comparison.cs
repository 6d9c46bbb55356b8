namespace RescaledLp.Fast.Bench;

/// <summary>Our checked answer to one problem.</summary>
internal readonly record struct Solved(int Steps, Timing Timing);

/// <summary>Our solver and the peers that finished, fastest first, on one problem. With AVX-512 it may also have run on AVX2.</summary>
internal sealed record Match(Solved Ours, PeerEntry[] Peers, Solved? OnAvx2 = null)
{
    public static string[] Headings => ["Steps", "Ours", "Allocated", .. Peer.Available.Select(peer => peer.Name), "Speed-up"];

    public PeerEntry? Best => Peers.FirstOrDefault();

    public double? SpeedUp => Best?.Seconds / Ours.Timing.Seconds;

    public double? SpeedUpOnAvx2 => Best?.Seconds / OnAvx2?.Timing.Seconds;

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
    private const string Avx2 = "AVX2+FMA", OnAvx2 = "Speed-up on AVX2";

    /// <summary>The headline's name for these problems on one instruction set.</summary>
    public string Label(string instructionSet) => $"{Subject}, {instructionSet}";

    /// <summary>Plays every family at every size.</summary>
    public void Measure(SuiteRun run, Func<string, Shape, Match> play)
    {
        Shape[] shapes = run.Meter.Sizes(Shape.Standard);
        var byFamily = new Table(["Size", "Family", .. Match.Headings, OnAvx2, "The best peer's settings"]);
        Match[][] matches = [.. shapes.Select(shape => Families.Select(family =>
        {
            Match match = play(family, shape);
            string settings = match.Best is PeerEntry best ? $"{best.Form.Name}, {best.Settings}" : Figures.Missing;
            byFamily.Add([$"{shape}", family, .. match.Cells, Figures.Ratio(match.SpeedUpOnAvx2), settings]);
            return match;
        }).ToArray())];

        // A family that no peer answered has no ratio, and is left out of all three means.
        Match[][] contested = [.. matches.Select(size => Array.FindAll(size, match => match.Best is not null))];
        double?[] means = [.. contested.Select(size => Figures.GeometricMean(size.Select(match => match.SpeedUp!.Value)))];
        double?[] avx2Means = [.. contested.Select(size => Figures.GeometricMean(size.Select(match => match.SpeedUpOnAvx2).OfType<double>()))];
        var summary = new Table("Size", "Ours", "Best peer", "Speed-up", "Least speed-up", "Target", "Stretch target", OnAvx2);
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
                Target(Targets[index].Hope),
                Figures.Ratio(avx2Means[index]));
        }

        string title = $"{Subject}: speed-up over the best peer, on one thread";
        var series = shapes.Zip(matches, (shape, size) => ($"{shape}", Array.ConvertAll(size, match => match.SpeedUp)));
        using var plot = Charts.GroupedBars(title, "times faster", Families, [.. series]);
        run.Report.Add(Marker, summary, run.Report.AddPlot($"speed-up-{Marker}", title, plot), byFamily);
        run.SpeedUps[Label(Engine.InstructionSet)] = means;
        if (avx2Means.Any(mean => mean is not null))
        {
            run.SpeedUps[Label(Avx2)] = avx2Means;
        }
    }
}
