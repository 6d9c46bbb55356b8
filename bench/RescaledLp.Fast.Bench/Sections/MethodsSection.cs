using RescaledLp.Fast.Cones;
using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Bench;

/// <summary>The paper's initial phases, with multi-rank rescaling, beside the default method.</summary>
internal static class MethodsSection
{
    private const double LongestSeconds = 0.5;

    private static readonly string[] Families = ["separable", "needle", "noisy"];

    public static void Measure(SuiteRun run)
    {
        ConeMethod[] methods = Enum.GetValues<ConeMethod>();
        var table = new Table(["Size", "Family", .. methods.Select(method => $"{method}")]);
        var limits = new SolveLimits { TimeLimit = TimeSpan.FromSeconds(LongestSeconds) };
        foreach (Shape shape in run.Meter.Sizes(Shape.Standard))
        {
            foreach (string family in Families)
            {
                double[,] cone = ConeFamilies.Make(family, shape.M, shape.N, Shape.Seed);
                string Cell(ConeMethod method) =>
                    OurSolvers.TryTimeCone(run.Meter, cone, ConeFamilies.IsFeasible(family), ConeEngine.Create(new() { Method = method }), limits)
                    is Solved solved
                        ? $"{solved.Steps:N0} in {Figures.Time(solved.Timing.Seconds)}"
                        : Figures.Missing;
                table.Add([$"{shape}", family, .. methods.Select(Cell)]);
            }
        }

        run.Report.Add("methods", table, $"A dash means no answer within {Figures.Time(LongestSeconds)} or the method's step limit.");
    }
}
