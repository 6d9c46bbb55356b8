using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Bench;

/// <summary>The default methods against the peers, and the README's table that sums them up.</summary>
internal static class SolverSections
{
    private static readonly Comparison Cones =
        new("cones", "Cones", ["separable", "needle", "graded", "skewed", "chain", "noisy", "flat"], [(8, 30), (15, 50), (25, 100)]);

    private static readonly Comparison Programs =
        new("lps", "Linear programs", ["polytope", "minimax", "packing", "degenerate", "wide"], [(3, 12), (4, 15), (6, 20)]);

    public static void MeasureCones(SuiteRun run) => Cones.Measure(run, (family, shape) =>
    {
        Formulation[] forms = Formulation.OfCone(ConeFamilies.Make(family, shape.M, shape.N, Shape.Seed), ConeFamilies.IsFeasible(family));
        return new(OurSolvers.TimeCone(run.Meter, family, shape), PeerRace.Run(run.Meter, forms), OurSolvers.TimeConeOnAvx2(run.Meter, family, shape));
    });

    public static void MeasurePrograms(SuiteRun run) => Programs.Measure(run, (family, shape) =>
    {
        DenseLp lp = LpFamilies.Make(family, shape.M, shape.N, Shape.Seed);
        var (ours, optimum) = OurSolvers.TimeLp(run.Meter, lp);
        return new(ours, PeerRace.Run(run.Meter, [Formulation.OfProgram(lp, optimum)]), OurSolvers.TimeLpOnAvx2(run.Meter, lp));
    });

    /// <summary>Adds the headline if both comparisons were made, so that its figures always come from one run.</summary>
    public static void SumUp(SuiteRun run)
    {
        if (run.SpeedUps.ContainsKey(Cones.Label(Engine.InstructionSet)) && run.SpeedUps.ContainsKey(Programs.Label(Engine.InstructionSet)))
        {
            var table = new Table(["Speed-up over the best peer", .. run.Meter.Sizes(Shape.Standard).Select(shape => $"{shape}")]);
            foreach (var (subject, means) in run.SpeedUps)
            {
                table.Add([subject, .. means.Select(Figures.Ratio)]);
            }

            run.Report.AddHeadline(table);
        }
    }
}
