using System.Diagnostics;

namespace RescaledLp.Fast.Modeling;

/// <summary>A proof of infeasibility, with one weight a row, and the rows that it names: those with a weight or with crossed sides.</summary>
internal sealed record Conflict(double[] Certificate, double Residual, int[] Rows);

/// <summary>
/// Narrows a proof of infeasibility to few rows. A certificate may give weight to rows that are not needed, which tells a person
/// little, and dropping the light ones could break it. So subsets are solved, each from the last basis, and each keeps a checked proof.
/// </summary>
internal sealed class ConflictSearch
{
    // Leaving out one row at a time costs a solve for each, and a solve reads every entry. This keeps that to about a second.
    private const long MostEntriesRead = 20_000_000;

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly ModelData model, part = new();
    private readonly SolveLimits limits;
    private readonly LpSolver solver;
    private readonly LpWarmStart start;

    // The rows of the first certificate, the most influential first. Row k of the part is suspects[k], with its weight at k.
    private readonly int[] suspects;
    private double[] weights;
    private double residual;
    private bool stopped;

    private ConflictSearch(ModelData model, double[] certificate, double residual, LpOptions options, SolveLimits limits)
    {
        (this.model, this.residual, this.limits) = (model, residual, limits);

        // A weight times its row's size does not depend on the row's units.
        suspects = [.. Weighted(certificate).OrderByDescending(i => Math.Abs(certificate[i]) * model.Matrix.Row(i).Sum(term => Math.Abs(term.Coefficient)))];
        weights = [.. suspects.Select(i => certificate[i])];
        CopySuspects();
        (int m, int n, int entries) = (part.Matrix.Rows, part.Matrix.Columns, part.Matrix.Stored);
        (solver, start) = (new(m, n, entries, options), new(m, n, entries));
    }

    /// <summary>A search that runs once, when it is first needed, on the model as it is now. Its time limit is counted from then.</summary>
    public static Lazy<Conflict> Defer(ModelData model, ModelAnswer answer, LpOptions options, SolveLimits limits)
    {
        ModelData snapshot = model.Snapshot();
        return new(() => new ConflictSearch(snapshot, answer.Direction, answer.Result.Residual, options, limits).Run());
    }

    private static IEnumerable<int> Weighted(double[] weights) => Enumerable.Range(0, weights.Length).Where(i => weights[i] != 0);

    /// <summary>Fills the part with the suspects, the variables in them with their bounds, and no objective.</summary>
    private void CopySuspects()
    {
        var positions = new Dictionary<int, int>();
        int Position(int column)
        {
            if (positions.TryAdd(column, positions.Count))
            {
                part.AddColumn(model.Lower[column], model.Upper[column]);
            }

            return positions[column];
        }

        foreach (int i in suspects)
        {
            part.AddRow(model.RowLower[i], model.Matrix.Row(i).ConvertAll(term => term with { Column = Position(term.Column) }), model.RowUpper[i]);
        }
    }

    private Conflict Run()
    {
        Narrow();
        var certificate = new double[model.Matrix.Rows];
        foreach (var (k, i) in suspects.Index())
        {
            certificate[i] = weights[k];
        }

        var named = Enumerable.Range(0, certificate.Length).Where(i => certificate[i] != 0 || model.RowLower[i] > model.RowUpper[i]);
        return new(certificate, residual, [.. named.OrderByDescending(i => Math.Abs(certificate[i]))]);
    }

    private void Narrow()
    {
        for (int count = 1; count < suspects.Length && !stopped && !TryProve(k => k < count); count *= 2)
        {
        }

        int left = Weighted(weights).Count();
        if (left > 1 && (long)left * part.Matrix.Stored <= MostEntriesRead)
        {
            for (int dropped = suspects.Length - 1; dropped >= 0 && !stopped; dropped--)
            {
                if (weights[dropped] != 0)
                {
                    TryProve(k => k != dropped && weights[k] != 0);
                }
            }
        }
    }

    /// <summary>Solves with the other rows' sides taken away, and keeps the proof if these rows alone are infeasible.</summary>
    private bool TryProve(Func<int, bool> isKept)
    {
        foreach (var (k, i) in suspects.Index())
        {
            (part.RowLower[k], part.RowUpper[k]) = isKept(k) ? (model.RowLower[i], model.RowUpper[i]) : (double.NegativeInfinity, double.PositiveInfinity);
        }

        var found = new double[suspects.Length];
        LpResult result = solver.SolveUncounted(part.View(part.Matrix.View), new LpOutput { Certificate = found }, limits.LeftSince(started), start);
        stopped = result.Status is LpStatus.TimeLimit or LpStatus.Cancelled;
        bool isProven = result.Status == LpStatus.Infeasible && Weighted(found).All(isKept);
        (weights, residual) = isProven ? (found, result.Residual) : (weights, residual);
        return isProven;
    }
}
