using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Bench;

/// <summary>The programs that services solve: re-solved through their scenarios, and from a cold start.</summary>
internal static class WorkloadSections
{
    private const int DryScenarios = 3;

    public static void MeasureDenseResolves(SuiteRun run) => Resolve(run, LpWorkload.DenseNames).Publish(run.Report, "dense-warm", "Dense workloads, re-solved");

    public static void MeasureSparseResolves(SuiteRun run) => Resolve(run, LpWorkload.SparseNames).Publish(run.Report, "sparse-warm", "Sparse workloads, re-solved");

    public static void MeasureDenseCold(SuiteRun run) => SolveCold(run, LpWorkload.DenseNames, "dense-cold", "Dense workloads, cold");

    public static void MeasureSparseCold(SuiteRun run) => SolveCold(run, LpWorkload.SparseNames, "sparse-cold", "Sparse workloads, cold");

    /// <summary>Our builder against that of OR-Tools. Both sides pay for their edits.</summary>
    public static void MeasureBuilder(SuiteRun run)
    {
        Peer[] glop = [.. Peer.Available.Except(Peer.WithCInterface)];
        var standings = new Standings("Workload", glop);
        foreach (var (name, workload) in Workloads(run, [.. LpWorkload.DenseNames, .. LpWorkload.SparseNames]))
        {
            var (ours, optima) = OurResolves.OfBuilder(run.Meter, workload);
            standings.Add(name, workload.Lp, run.Against("builder", name, ours, () => KeptPeers.Run(run.Meter, glop, workload, optima, chargeEdits: true)));
        }

        standings.Publish(run.Report, "builder", "Workloads edited in `LinearModel`");
    }

    private static Standings Resolve(SuiteRun run, IEnumerable<string> names)
    {
        var standings = new Standings("Workload", Peer.WithCInterface);
        foreach (var (name, workload) in Workloads(run, names))
        {
            var (ours, optima) = OurResolves.OfSolver(run.Meter, workload, LpWorkload.SparseNames.Contains(name));
            standings.Add(name, workload.Lp, run.Against("warm", name, ours, () => KeptPeers.Run(run.Meter, Peer.WithCInterface, workload, optima, chargeEdits: false)));
        }

        return standings;
    }

    private static void SolveCold(SuiteRun run, IEnumerable<string> names, string marker, string subject)
    {
        var standings = new Standings("Workload", Peer.WithCInterface);
        List<Match> asGiven = [];
        foreach (var (name, (lp, _)) in Workloads(run, names))
        {
            var solver = new OurLpSolver(lp, LpWorkload.SparseNames.Contains(name) ? null : lp.ToDense(), isWarm: false);
            var (ours, optimum) = OurSolvers.TryTimeLp(run.Meter, solver) ?? throw new InvalidOperationException($"The solver found no optimum of {name}.");
            Match Play(string kind, Formulation form) => run.Against(kind, name, ours, () => PeerRace.Run(run.Meter, [form], Peer.WithCInterface));
            asGiven.Add(Play("cold", Formulation.OfProgram(lp, optimum)));
            standings.Add(name, lp, asGiven[^1].Or(Play("cold-dual", Formulation.OfDual(lp, optimum))));
        }

        string withoutDual = $"Against peers that get only the model as given, the mean is {Figures.Ratio(Match.MeanSpeedUp(asGiven))} "
            + $"and the least {Figures.Ratio(asGiven.Min(match => match.SpeedUp))}.";
        standings.Publish(run.Report, marker, subject, withoutDual);
        Console.WriteLine(withoutDual);
    }

    private static IEnumerable<(string Name, LpWorkload Workload)> Workloads(SuiteRun run, IEnumerable<string> names) =>
        from name in names
        where run.Wants(name)
        select (name, run.Meter.IsDry ? LpWorkload.Make(name, Shape.Seed, DryScenarios) : LpWorkload.Make(name, Shape.Seed));
}
