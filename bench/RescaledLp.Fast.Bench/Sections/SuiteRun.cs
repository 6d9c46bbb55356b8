namespace RescaledLp.Fast.Bench;

/// <summary>What the sections of one run share.</summary>
/// <param name="Meter">Times the work.</param>
/// <param name="Report">Takes the tables and plots.</param>
internal sealed record SuiteRun(Meter Meter, Report Report)
{
    /// <summary>A folder of smaller MPS files, if one was given.</summary>
    public DirectoryInfo? Netlib { get; init; }

    /// <summary>A folder of larger MPS files, if one was given.</summary>
    public DirectoryInfo? NetlibLarge { get; init; }

    /// <summary>If there are any, only the problems with one of these texts in their name are measured.</summary>
    public string[] Only { get; init; } = [];

    public PeerTimes? PeerTimes { get; init; }

    /// <summary>Whether to measure a problem, whose name has an x for the ×, as on a keyboard.</summary>
    public bool Wants(string name) => Only.Length == 0 || Only.Any(text => name.Contains(text, StringComparison.Ordinal));

    /// <summary>Sets our figure against the peers', from a <paramref name="race"/> or from an earlier run.</summary>
    public Match Against(string kind, string name, Solved ours, Func<PeerEntry[]> race)
    {
        PeerEntry[] peers = PeerTimes is null ? race() : [];
        return new(ours, peers, PeerTimes?.Best(kind, name, race) ?? peers.FirstOrDefault()?.Seconds);
    }
}
