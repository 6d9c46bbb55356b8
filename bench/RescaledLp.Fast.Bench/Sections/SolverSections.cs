using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Bench;

/// <summary>The default methods against the peers, from a cold start on the dense families.</summary>
internal static class SolverSections
{
    private static readonly Comparison Cones =
        new("cones", "Dense cones", ["separable", "needle", "graded", "skewed", "chain", "noisy", "flat"], Shape.Standard);

    private static readonly Comparison Programs =
        new("lps", "Dense LPs, cold", ["polytope", "minimax", "packing", "degenerate", "wide"], [new(16, 3), .. Shape.Standard]) { Pivots = true };

    public static void MeasureCones(SuiteRun run) => Cones.Measure(run, (family, shape) =>
    {
        PeerEntry[] Race() => PeerRace.Run(
            run.Meter, Formulation.OfCone(ConeFamilies.Make(family, shape.M, shape.N, Shape.Seed), ConeFamilies.IsFeasible(family)));
        Match match = run.Against("cone", Comparison.Name(family, shape), OurSolvers.TimeCone(run.Meter, family, shape), Race);
        return run.PeerTimes is null ? match with { OnAvx2 = OurSolvers.TimeConeOnAvx2(run.Meter, family, shape) } : match;
    });

    public static void MeasurePrograms(SuiteRun run) => Programs.Measure(run, (family, shape) =>
    {
        DenseLp lp = LpFamilies.Make(family, shape.M, shape.N, Shape.Seed);
        var (ours, optimum) = OurSolvers.TimeLp(run.Meter, lp);
        SparseLp rows = SparseLp.Copy(lp.Program);
        PeerEntry[] Race() => PeerRace.Run(run.Meter, [Formulation.OfDual(rows, optimum), Formulation.OfProgram(rows, optimum)]);
        Match match = run.Against("lp", Comparison.Name(family, shape), ours, Race);
        return run.PeerTimes is null ? match with { OnAvx2 = OurSolvers.TimeLpOnAvx2(run.Meter, lp) } : match;
    });
}
