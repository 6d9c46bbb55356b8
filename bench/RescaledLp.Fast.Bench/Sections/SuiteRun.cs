namespace RescaledLp.Fast.Bench;

/// <summary>What the sections of one run share.</summary>
/// <param name="Meter">Times the work.</param>
/// <param name="Report">Takes the tables and plots.</param>
/// <param name="Netlib">A folder of MPS files, if one was given.</param>
internal sealed record SuiteRun(Meter Meter, Report Report, DirectoryInfo? Netlib)
{
    /// <summary>The mean speed-ups at the standard sizes, by subject, of the comparisons made so far.</summary>
    public Dictionary<string, double?[]> SpeedUps { get; } = [];
}
