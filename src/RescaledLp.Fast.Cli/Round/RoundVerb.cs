using RescaledLp.Fast.Formats.Polytopes;

namespace RescaledLp.Fast.Cli;

internal sealed class RoundVerb(Terminal terminal) : Verb(
    "round", "Find an approximate John ellipsoid of a polytope.", "The polytope, as an .ine file of cdd or lrs.", terminal)
{
    protected override Answer Solve(VerbRun run)
    {
        var options = new GeometryOptions { Threads = run.Threads };
        PolytopeFile file = run.Read(source => new IneReader(source).Read());
        (PolytopeRounding rounding, double seconds) = run.Time(limits => Polytope.Round(file.Matrix, file.Lower, file.Equalities, options, limits));
        var report = new InputReport(run.InputName, "H-representation", file.Lower.Length, file.Matrix.GetLength(1) + 1, file.Warnings);
        return new RoundAnswer(file, report, rounding, seconds);
    }
}
