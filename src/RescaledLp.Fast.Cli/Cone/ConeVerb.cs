using System.CommandLine;

namespace RescaledLp.Fast.Cli;

internal sealed class ConeVerb : Verb
{
    private readonly TableFlags tableFlags;

    private readonly Option<double?> tolerance = Flag.Number(
        "--tolerance",
        "SHARE",
        "How nearly a certificate must cancel the rows. The default is 1e-12.",
        "a number between 0 and 1",
        share => share is > 0 and < 1);

    public ConeVerb(Terminal terminal)
        : base("cone", "Find x with Ax > 0, or a proof that there is none.", "A, as a table or a Matrix Market or NumPy file.", terminal)
    {
        Options.Add(tolerance);
        tableFlags = new TableFlags(this);
    }

    protected override Answer Solve(VerbRun run)
    {
        var options = new ConeOptions { Tolerance = run.Flags.GetValue(tolerance) ?? ConeOptions.Default.Tolerance, Threads = run.Threads };
        Table table = run.Read(source => TableInput.ReadMatrix(source, tableFlags.Settings(run.Flags)));
        int rows = table.Values.GetLength(0), columns = table.Values.GetLength(1);
        var solver = new ConeSolver(rows, columns, options);
        double[] x = new double[columns], certificate = new double[rows];
        (ConeResult result, double seconds) = run.Time(limits => solver.Solve(table.Values, x, certificate, limits));
        return new ConeAnswer(table, result, x, certificate, seconds);
    }
}
