using System.CommandLine;
using RescaledLp.Fast.Formats;
using RescaledLp.Fast.Formats.Polytopes;

namespace RescaledLp.Fast.Cli;

internal sealed class RoundVerb : Verb
{
    private readonly Option<bool> withinHull = new("--within-hull")
    {
        Description = "Round a flat polytope inside its affine hull, whether its equalities are stated or implied.",
        Arity = ArgumentArity.Zero,
    };

    public RoundVerb(Terminal terminal)
        : base("round", "Find an approximate John ellipsoid of a polytope.", "The polytope, as an .ine file of cdd or lrs.", terminal) =>
        Options.Add(withinHull);

    protected override Answer Solve(VerbRun run)
    {
        var options = new GeometryOptions { Threads = run.Threads };
        bool isWithinHull = run.Flags.GetValue(withinHull);
        PolytopeFile file = run.Read(Read);
        (PolytopeRounding rounding, double seconds) = run.Time(limits => isWithinHull
            ? Polytope.RoundWithinHull(file.Matrix, file.Lower, file.Equalities, options, limits)
            : Polytope.Round(file.Matrix, file.Lower, file.Equalities, options, limits));
        int n = file.Matrix.GetLength(1);
        string[] notes = file.IsNonnegative ? [$"The option 'nonnegative' adds the last {Summary.Count(n, "row")}, x >= 0."] : [];
        var report = new InputReport(run.InputName, "H-representation", file.Lower.Length, n + 1, [.. notes, .. file.Warnings]);
        return new RoundAnswer(file, report, rounding, isWithinHull, seconds);
    }

    private static PolytopeFile Read(TextSource source) => FileKinds.Describe(source.Preview()) is (string kind, not "round" and string verb)
        ? throw source.Error(0, $"this is {kind}, which 'rescaledlp {verb}' reads.")
        : new IneReader(source).Read();
}
