namespace RescaledLp.Fast.Cli;

internal sealed class SeparateVerb : Verb
{
    private readonly LabelledTableFlags tableFlags;

    public SeparateVerb(Terminal terminal)
        : base(
            "separate",
            "Tell whether a hyperplane separates two classes, and so whether logistic regression has estimates.",
            "Labelled rows, as a table or a LIBSVM or ARFF file.",
            terminal) => tableFlags = new LabelledTableFlags(this);

    protected override Answer Solve(VerbRun run)
    {
        var options = new GeometryOptions { Threads = run.Threads };
        LabelledTable table = run.Read(source => TableInput.ReadLabelled(source, tableFlags.Settings(run.Flags)));
        VerbRun.ReleaseReadBuffers(table.Features);
        (SeparationSolution result, double seconds) = run.Time(limits => Separation.Find(table.Features, table.IsPositive, options, limits));
        return new SeparateAnswer(table, result, seconds);
    }
}
