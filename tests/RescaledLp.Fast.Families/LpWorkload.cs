namespace RescaledLp.Fast.Families;

/// <summary>A program of a kind that a service solves again and again, with a run of scenarios. Each lists where it differs from the program.</summary>
public sealed record LpWorkload(SparseLp Lp, Change[][] Scenarios)
{
    public static IReadOnlyList<string> DenseNames { get; } = ["avoid", "blend", "dea", "support", "cuts", "control", "game"];

    public static IReadOnlyList<string> SparseNames { get; } = ["shortfall", "quantile", "battery", "week", "transport"];

    public static LpWorkload Make(string name, int seed, int scenarios = 40)
    {
        var draws = new Draws(name, 0, 0, seed);
        return name switch
        {
            "avoid" => DenseWorkloads.Avoid(scenarios, draws),
            "blend" => DenseWorkloads.Blend(scenarios, draws),
            "dea" => DenseWorkloads.Dea(scenarios, draws),
            "support" => DenseWorkloads.Support(scenarios, draws),
            "cuts" => DenseWorkloads.Cuts(scenarios, draws),
            "control" => DenseWorkloads.Control(scenarios, draws),
            "game" => DenseWorkloads.Game(scenarios, draws),
            "shortfall" => SparseWorkloads.Shortfall(scenarios, draws),
            "quantile" => SparseWorkloads.Quantile(scenarios, draws),
            "battery" => SparseWorkloads.Battery(96, scenarios, draws),
            "week" => SparseWorkloads.Battery(7 * 96, scenarios, draws),
            "transport" => SparseWorkloads.Transport(scenarios, draws),
            _ => throw new ArgumentException($"There is no workload '{name}'. They are {string.Join(", ", DenseNames.Concat(SparseNames))}.", nameof(name)),
        };
    }

    /// <summary>The workload <c>battery</c> over any number of periods, each with one row and three columns.</summary>
    public static LpWorkload Battery(int periods, int seed, int scenarios) => SparseWorkloads.Battery(periods, scenarios, new("battery", 0, 0, seed));

    /// <summary>The edits that lead from the program to the first scenario, from each to the next, and at last back to the program.</summary>
    public Change[][] Edits()
    {
        Change[][] stops = [[], .. Scenarios, []];
        return [.. stops.Zip(stops.Skip(1), (from, to) =>
        {
            HashSet<Change> kept = [.. to.Select(change => change with { Value = 0 })];
            var undone = from.Where(change => !kept.Contains(change with { Value = 0 })).Select(change => change with { Value = Lp.At(change) });
            return undone.Concat(to.Except(from)).ToArray();
        })];
    }
}
