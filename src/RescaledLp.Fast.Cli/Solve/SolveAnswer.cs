using System.Text.Json;
using RescaledLp.Fast.Modeling;
using RescaledLp.Fast.Programs;

namespace RescaledLp.Fast.Cli;

/// <summary>Only the summary calls for the conflict, which costs further solves. JSON has the solver's own certificate.</summary>
internal sealed class SolveAnswer(LinearModel model, bool relaxed, LpResult result, LpVectors vectors, Func<Conflict> findConflict, double seconds)
    : Answer(result.Status, result.Steps, seconds)
{
    protected override void WriteJson(Utf8JsonWriter json)
    {
        if (IsConclusive)
        {
            json.WriteDouble("residual", result.Residual);
        }

        switch (result.Status)
        {
            case LpStatus.Optimal:
                json.WriteDouble("objective", result.Objective);
                json.WriteVector("x", vectors.X);
                json.WriteVector("duals", vectors.Duals);
                json.WriteVector("activities", vectors.Activities);
                json.WriteVector("reduced_costs", vectors.ReducedCosts);
                break;
            case LpStatus.Infeasible:
                json.WriteVector("certificate", vectors.Certificate);
                break;
            case LpStatus.Unbounded:
                json.WriteVector("x", vectors.X);
                json.WriteVector("ray", vectors.Ray);
                break;
        }

        json.WriteStrings("column_names", model.Variables.Select(variable => variable.Name));
        json.WriteStrings("row_names", model.Constraints.Select(constraint => constraint.Name));
    }

    protected override void WriteInput(Summary summary) => summary.Line(
        $"Read {Summary.Count(model.Constraints.Count, "row")} and {Summary.Count(model.Variables.Count, "variable")}"
        + (relaxed ? ", with any integers relaxed." : "."));

    protected override void WriteVerdict(Summary summary)
    {
        if (result.Status == LpStatus.Optimal)
        {
            summary.Line($"Optimal: the {(model.Maximizes ? "maximum" : "minimum")} is {Summary.Number(result.Objective)}.");
            WriteValues(summary, "Values", vectors.X, ColumnName);
            WriteValues(summary, "Duals, the objective's change for each unit added to a row's side", vectors.Duals, RowName);
        }
        else if (result.Status == LpStatus.Unbounded)
        {
            summary.Line($"Unbounded: the objective {(model.Maximizes ? "rises" : "falls")} without end.");
            WriteValues(summary, "From this feasible point", vectors.X, ColumnName);
            WriteValues(summary, "Along this ray", vectors.Ray, ColumnName);
        }
        else
        {
            WriteConflict(summary);
            return;
        }

        WriteResidual(summary, result.Residual);
    }

    private static void WriteResidual(Summary summary, double residual) =>
        summary.Line($"Residual {Summary.Rough(residual)}: the largest relative error in the proof.");

    /// <summary>A short vector is shown whole. In a long one, zeros would crowd out what matters.</summary>
    private static void WriteValues(Summary summary, string heading, double[] values, Func<int, string> name)
    {
        const int longestWhole = 12;
        int[] shown = [.. Enumerable.Range(0, values.Length).Where(i => values.Length <= longestWhole || values[i] != 0)];
        if (values.Length > 0)
        {
            int hidden = values.Length - shown.Length;
            summary.Line(hidden > 0 ? $"{heading} (without {Summary.Count(hidden, "zero")}):" : $"{heading}:");
            summary.Values(shown, values, name);
        }
    }

    private void WriteConflict(Summary summary)
    {
        var crossed = model.Variables.Select(column => (Kind: "variable", column.Name, column.Lower, column.Upper))
            .Concat(model.Constraints.Select(row => (Kind: "row", row.Name, row.Lower, row.Upper)))
            .Where(limits => limits.Lower > limits.Upper);
        if (crossed.ToArray() is [var first, .. var others])
        {
            summary.Line($"Infeasible: the {first.Kind} {first.Name} must be at least {Summary.Number(first.Lower)} "
                + $"and at most {Summary.Number(first.Upper)}.");
            if (others.Length > 0)
            {
                summary.Line($"The limits of {others.Length} more cross too.");
            }

            return;
        }

        Conflict conflict = findConflict();
        summary.Line("Infeasible: these rows cannot all hold within the variables' bounds.");
        summary.Line("Their weights in the proof, positive on a lower side and negative on an upper side:");
        summary.Largest(conflict.Certificate, RowName);
        WriteResidual(summary, conflict.Residual);
    }

    private string ColumnName(int column) => model.Variables[column].Name;

    private string RowName(int row) => model.Constraints[row].Name;
}
