using System.CommandLine;
using System.Diagnostics;
using RescaledLp.Fast.Modeling;
using RescaledLp.Fast.Programs;

namespace RescaledLp.Fast.Cli;

internal sealed class SolveVerb : Verb
{
    private readonly Option<LpMethod?> method =
        Flag.Choice<LpMethod>("--method", "The default is primal-dual. The paper's route, reduction, is slower and may stop on hard models.");

    private readonly ModelFlags modelFlags;

    public SolveVerb(Terminal terminal)
        : base("solve", "Solve a linear program, or prove it infeasible or unbounded.", "An MPS or CPLEX LP file, gzipped or not.", terminal)
    {
        Options.Add(method);
        modelFlags = new ModelFlags(this);
    }

    protected override Answer Solve(VerbRun run)
    {
        (LinearModel model, ModelReadOptions reading) = modelFlags.Read(run);
        var dense = new DenseModel(model);
        using var progress = run.Terminal.IsInteractive ? new ProgressLine(run.Terminal.Error, TimeProvider.System) : null;
        var options = new LpOptions
        {
            Method = run.Flags.GetValue(method) ?? LpOptions.Default.Method,
            Threads = run.Threads,
            Progress = progress is null ? null : progress.Report,
        };
        var solver = new LpSolver(model.Constraints.Count, model.Variables.Count, options);
        var vectors = new LpVectors(model.Constraints.Count, model.Variables.Count);
        var ((start, limits, result), seconds) = run.Time(
            given => (Stopwatch.GetTimestamp(), given, solver.Solve(dense.Program, vectors.Output, given)));
        Conflict FindConflict() => new(model, vectors.Certificate, result.Residual, limits, start);
        return new SolveAnswer(model, reading.RelaxIntegers, result, vectors, FindConflict, seconds);
    }
}
