namespace RescaledLp.Fast.Modeling;

/// <summary>
/// A proof of infeasibility on few rows. An interior-point certificate gives some weight to nearly every row, which tells a person
/// nothing, and dropping the light ones could break it. So subsets are solved afresh, and each keeps a checked proof of its own.
/// </summary>
internal sealed class Conflict
{
    // Leaving out one row at a time costs a solve for each, so it is kept for sets that are small in both rows and nonzeros.
    private const int MostRowsFiltered = 64;
    private const int MostNonzerosFiltered = 20_000;

    private readonly LinearModel model;
    private readonly SolveLimits limits;
    private readonly long start;
    private bool stopped;

    /// <summary>Narrows a checked certificate for as long as the limits, counted from the timestamp <paramref name="start"/>, allow.</summary>
    public Conflict(LinearModel model, double[] certificate, double residual, SolveLimits limits, long start)
    {
        (this.model, this.limits, this.start) = (model, limits, start);
        (Certificate, Residual) = (certificate, residual);
        Constraint[] rows = RowsByInfluence();
        for (int count = 1; count < rows.Length && !TryProve(rows[..count]); count *= 2)
        {
        }

        rows = RowsByInfluence();
        if (rows.Length is > 1 and <= MostRowsFiltered && rows.Sum(row => (long)row.Terms.Count) <= MostNonzerosFiltered)
        {
            for (int i = rows.Length - 1; i >= 0; i--)
            {
                if (Certificate[rows[i].Index] != 0)
                {
                    TryProve([.. rows.Where(row => row != rows[i] && Certificate[row.Index] != 0)]);
                }
            }
        }
    }

    /// <summary>One weight for each of the model's rows.</summary>
    public double[] Certificate { get; private set; }

    public double Residual { get; private set; }

    /// <summary>A weight times its row's size does not depend on the row's units.</summary>
    private Constraint[] RowsByInfluence() =>
    [
        .. model.Constraints
            .Where(row => Certificate[row.Index] != 0)
            .OrderByDescending(row => Math.Abs(Certificate[row.Index]) * row.Terms.Sum(term => Math.Abs(term.Coefficient))),
    ];

    /// <summary>Solves these rows alone, and takes their proof if they are infeasible.</summary>
    private bool TryProve(Constraint[] rows)
    {
        if (stopped)
        {
            return false;
        }

        LinearProgram program = Restrict(rows).ToProgram();
        LpSolution solution = Lp.Solve(program, limits: limits.LeftSince(start));
        stopped = solution.Status is LpStatus.TimeLimit or LpStatus.Cancelled;
        if (solution.Status != LpStatus.Infeasible)
        {
            return false;
        }

        (Certificate, Residual) = (new double[Certificate.Length], solution.Residual);
        foreach (var (position, row) in rows.Index())
        {
            Certificate[row.Index] = solution.Certificate[position];
        }

        return true;
    }

    /// <summary>These rows, the variables in them with their bounds, and no objective.</summary>
    private LinearModel Restrict(Constraint[] rows)
    {
        var part = new LinearModel();
        var positions = new Dictionary<int, int>();
        foreach (int column in rows.SelectMany(row => row.Terms, (_, term) => term.Column).Distinct())
        {
            Variable variable = model.Variables[column];
            positions[column] = part.AddVariable(variable.Name, variable.Lower, variable.Upper).Index;
        }

        foreach (var row in rows)
        {
            part.AddRow(row.Lower, row.Terms.ConvertAll(term => term with { Column = positions[term.Column] }), row.Upper, row.Name);
        }

        return part;
    }
}
