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

        return Time(meter, new(workload.Edits(), Edit, solver.Solve, ChargeEdits: false), () => (solver.Result.Objective, solver.Result.Pivots));
    }

    /// <summary>The edits of a <see cref="LinearModel"/>, and its solve.</summary>
    public static (Solved Solved, double[] Optima) OfBuilder(Meter meter, LpWorkload workload)
    {
        LinearModel model = workload.Lp.ToModel();
        (Variable[] columns, Constraint[] rows) = ([.. model.Variables], [.. model.Constraints]);
        void Edit(Change change)
        {
            (Datum datum, int i, int j, double value) = change;
            if (datum == Datum.Entry)
            {
                rows[i].SetCoefficient(columns[j], value);
                return;
            }

            _ = datum switch
            {
                Datum.Cost => columns[j].Cost = value,
                Datum.Lower => columns[j].Lower = value,
                Datum.Upper => columns[j].Upper = value,
                Datum.RowLower => rows[i].Lower = value,
                _ => rows[i].Upper = value,
            };
        }

        ModelSolution last = model.Solve();
        return Time(meter, new(workload.Edits(), Edit, () => last = model.Solve(), ChargeEdits: true), () => (last.Objective, last.Pivots));
    }

    private static (Solved, double[]) Time(Meter meter, Replay replay, Func<(double Objective, int Pivots)> last)
    {
        List<(double Objective, int Pivots)> results = [];
        replay.Solve();
        replay.Round(() => results.Add(last()));
        return results.TrueForAll(result => double.IsFinite(result.Objective))
            ? (new(Steps: 0, replay.Time(meter), results.SkipLast(1).Average(result => result.Pivots)), [.. results.Select(result => result.Objective)])
            : throw new InvalidOperationException("The solver found no optimum of a scenario.");
    }
}
