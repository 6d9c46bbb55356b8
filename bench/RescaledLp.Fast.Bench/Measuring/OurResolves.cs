using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Bench;

/// <summary>Times our way through the scenarios of a workload. Each also gives the proven optimum after every edit.</summary>
internal static class OurResolves
{
    /// <summary>One call of a reused solver with its warm start, on arrays that were changed in place.</summary>
    public static (Solved Solved, double[] Optima) OfSolver(Meter meter, LpWorkload workload, bool isSparse)
    {
        SparseLp lp = SparseLp.Copy(workload.Lp.Program);
        DenseLp? dense = isSparse ? null : lp.ToDense();
        var solver = new OurLpSolver(lp, dense, isWarm: true);
        void Edit(Change change)
        {
            ref double number = ref dense is not null && change.Datum == Datum.Entry ? ref dense.Matrix[change.Row, change.Column] : ref lp.At(change);
            number = change.Value;
        }

        return Time(meter, new(workload.Edits(), Edit, solver.Solve, ChargeEdits: false), () => solver.Result);
    }

    private static (Solved, double[]) Time(Meter meter, Replay replay, Func<LpResult> last)
    {
        List<LpResult> results = [];
        replay.Solve();
        replay.Round(() => results.Add(last()));
        return results.TrueForAll(result => result.Status == LpStatus.Optimal)
            ? (new(results.SkipLast(1).Average(result => result.Steps), replay.Time(meter)), [.. results.Select(result => result.Objective)])
            : throw new InvalidOperationException("The solver found no optimum of a scenario.");
    }
}
