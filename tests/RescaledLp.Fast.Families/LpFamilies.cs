namespace RescaledLp.Fast.Families;

/// <summary>
/// Seeded dense linear programs, meant for m ≥ 8n. <c>empty</c> is infeasible, <c>unbounded</c> is unbounded, and the others have
/// an optimum. <c>wide</c> has n rows and m columns.
/// </summary>
public static class LpFamilies
{
    private const double Infinity = double.PositiveInfinity;

    public static IReadOnlyList<string> Names { get; } = ["polytope", "minimax", "packing", "degenerate", "wide", "empty", "unbounded"];

    public static DenseLp Make(string name, int m, int n, int seed)
    {
        var draws = new Draws(name, m, n, seed);
        return name switch
        {
            "polytope" => Polytope(m, n, draws),
            "minimax" => Minimax(m, n, draws),
            "packing" => Packing(m, n, draws),
            "degenerate" => Degenerate(m, n, draws),
            "wide" => Wide(m, n, draws),
            "empty" => Empty(m, n, draws),
            "unbounded" => Unbounded(m, n, draws),
            _ => throw new ArgumentException($"There is no LP family '{name}'. The families are {string.Join(", ", Names)}.", nameof(name)),
        };
    }

    /// <summary>The same program, with the same optimal value, with its rows and columns in units from 1e-6 to 1e6.</summary>
    public static DenseLp InMixedUnits(DenseLp lp, int seed)
    {
        var draws = new Draws("mixed units", lp.Rows, lp.Columns, seed);
        (double[] byRow, double[] byColumn) = (draws.Units(lp.Rows, 6), draws.Units(lp.Columns, 6));
        return lp with
        {
            Matrix = Rows.ToMatrix(Rows.Of(lp.Rows, i => Rows.Of(lp.Columns, j => lp.Matrix[i, j] * byRow[i] * byColumn[j]))),
            Cost = Rows.Of(lp.Columns, j => lp.Cost[j] * byColumn[j]),
            RowLower = Rows.Of(lp.Rows, i => lp.RowLower[i] * byRow[i]),
            RowUpper = Rows.Of(lp.Rows, i => lp.RowUpper[i] * byRow[i]),
            Lower = Rows.Of(lp.Columns, j => lp.Lower[j] / byColumn[j]),
            Upper = Rows.Of(lp.Columns, j => lp.Upper[j] / byColumn[j]),
        };
    }

    /// <summary>A random direction over random half-spaces that touch the unit ball.</summary>
    internal static DenseLp Polytope(int m, int n, Draws draws) =>
        Inequalities(draws.Gaussians(n), Rows.Of(m, _ => draws.Direction(n)), Rows.Filled(m, -1));

    /// <summary>The best uniform fit of a polynomial to a kink, which has the shape of FIR filter design.</summary>
    private static DenseLp Minimax(int m, int n, Draws draws)
    {
        double kink = draws.Uniform() - 0.5;
        int points = m / 2;
        double Angle(int row) => Math.PI * (row / 2) / (points - 1);
        static double Side(int row) => row % 2 == 0 ? 1 : -1;
        return Inequalities(
            Rows.Of(n, j => j < n - 1 ? 0.0 : 1),
            Rows.Of(2 * points, i => Rows.Of(n, j => j < n - 1 ? Side(i) * Math.Cos(j * Angle(i)) : 1)),
            Rows.Of(2 * points, i => Side(i) * Math.Abs(Math.Cos(Angle(i)) - kink)));
    }

    /// <summary>The most value under dense capacity rows, with 0 ≤ x ≤ 1.</summary>
    private static DenseLp Packing(int m, int n, Draws draws)
    {
        double[][] rows = Rows.Of(m, _ => Rows.Of(n, _ => draws.Uniform()));
        double[] capacity = Rows.Of(m, _ => n * (0.2 + draws.Uniform()) / 4);
        double[] value = Rows.Of(n, _ => draws.Uniform());
        return new(Rows.ToMatrix(rows), value, Rows.Filled(m, -Infinity), capacity, Rows.Filled(n, 0), Rows.Filled(n, 1)) { Maximize = true };
    }

    /// <summary>Integer data with a quarter of the rows tight at the optimum.</summary>
    private static DenseLp Degenerate(int m, int n, Draws draws)
    {
        double[][] rows = Rows.Of(m, _ => Rows.Of<double>(n, _ => draws.Integer(-3, 3)));
        double[] optimum = Rows.Of<double>(n, _ => draws.Integer(-3, 3));
        double[] cost = Rows.Combine(rows, i => i % 4 == 0 && i < 6 * n ? draws.Integer(1, 3) : 0);
        return Inequalities(cost, rows, Rows.Of(m, i => Rows.Dot(rows[i], optimum) - (i % 4)));
    }

    /// <summary>Standard form: n equalities over m non-negative variables.</summary>
    private static DenseLp Wide(int m, int n, Draws draws)
    {
        double[][] rows = Rows.Of(n, _ => draws.Gaussians(m));
        double[] point = Rows.Of(m, _ => draws.Uniform());
        double[] sides = Rows.Of(n, i => Rows.Dot(rows[i], point));
        return new(Rows.ToMatrix(rows), Rows.Of(m, _ => 0.1 + draws.Uniform()), sides, [.. sides], Rows.Filled(m, 0), Rows.Filled(m, Infinity));
    }

    /// <summary>A polytope whose last row is pushed 1% past what the first n rows allow.</summary>
    private static DenseLp Empty(int m, int n, Draws draws)
    {
        double[][] rows = Rows.Of(m - 1, _ => draws.Direction(n));
        double[] opposite = Rows.Combine(rows[..n], _ => -1.0 / n);
        return Inequalities(draws.Gaussians(n), [.. rows, opposite], [.. Rows.Filled(m - 1, -1), 1.01]);
    }

    /// <summary>A shifted cone, with a cost that falls along its interior.</summary>
    private static DenseLp Unbounded(int m, int n, Draws draws)
    {
        double[][] rows = ConeFamilies.Separable(m, n, draws);
        return Inequalities(Rows.Combine(rows, _ => -1.0 / m), rows, draws.Gaussians(m));
    }

    /// <summary>Minimise cost·x under rows·x ≥ lower, with x free.</summary>
    private static DenseLp Inequalities(double[] cost, double[][] rows, double[] lower) =>
        new(Rows.ToMatrix(rows), cost, lower, Rows.Filled(rows.Length, Infinity), Rows.Filled(cost.Length, -Infinity), Rows.Filled(cost.Length, Infinity));
}
