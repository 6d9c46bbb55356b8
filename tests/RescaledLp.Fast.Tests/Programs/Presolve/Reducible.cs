using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests.Programs.Presolve;

/// <summary>Seeded programs of every status that can be made smaller.</summary>
internal static class Reducible
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>A planted program, with copies of some of its rows and columns, and perhaps rows that force or tie two columns.</summary>
    public static SparseLp ByPresolve(Random random)
    {
        DenseLp lp = RandomLps.Planted(random, 8).Lp;
        (int Source, double Factor)[] WithCopies(int count) =>
            [.. Enumerable.Range(0, count).Select(k => (k, 1.0)), .. Enumerable.Range(0, random.Next(3)).Select(_ => (random.Next(count), random.Next(2) == 0 ? -2.0 : 1))];
        var (rows, columns) = (WithCopies(lp.Rows), WithCopies(lp.Columns));
        List<IEnumerable<(int, double)>> entries = [.. rows.Select(i => columns.Select((j, k) => (k, lp.Matrix[i.Source, j.Source] * i.Factor * j.Factor)))];
        List<double> rowLower = [.. rows.Select((i, k) => (i.Factor * (i.Factor > 0 ? lp.RowLower : lp.RowUpper)[i.Source]) - (k < lp.Rows ? 0 : random.Next(2)))];
        List<double> rowUpper = [.. rows.Select((i, k) => (i.Factor * (i.Factor > 0 ? lp.RowUpper : lp.RowLower)[i.Source]) + (k < lp.Rows ? 0 : random.Next(2)))];
        if (random.Next(3) == 0)
        {
            int i = random.Next(lp.Rows);
            (rowLower[i], rowUpper[i]) = (rowLower[i] - 1, rowUpper[i] + 1);
        }

        double[] lower = [.. columns.Select((j, k) => k < lp.Columns ? lp.Lower[k] : -random.Next(2))];
        double[] upper = [.. columns.Select((j, k) => k < lp.Columns ? lp.Upper[k] : random.Next(2) == 0 ? 2 : Infinity)];
        if (random.Next(4) == 0 && lower.Length > 1 && double.IsFinite(upper[0] - lower[^1]))
        {
            entries.Add([(0, 1), (lower.Length - 1, -2)]);
            rowLower.Add(upper[0] - (2 * lower[^1]));
            rowUpper.Add(Infinity);
        }

        if (random.Next(4) == 0 && lower.Length > 1)
        {
            entries.Add([(0, random.Next(1, 3)), (lower.Length - 1, random.Next(2) == 0 ? 1 : -3)]);
            rowLower.Add(random.Next(-2, 3));
            rowUpper.Add(rowLower[^1]);
        }

        double[] cost = [.. columns.Select((j, k) => (j.Factor * lp.Cost[j.Source]) + (k < lp.Columns ? 0 : random.Next(-1, 2)))];
        return SparseLp.Of(entries, cost, [.. rowLower], [.. rowUpper], lower, upper) with { Maximize = lp.Maximize, Offset = lp.Offset };
    }

    /// <summary>Many rows on a few columns. Most rows also have columns of their own, and a few lines have two sides, or none.</summary>
    public static SparseLp ByDualizing(Random random)
    {
        int m = random.Next(20, 30), shared = random.Next(4);
        (double Lower, double Upper) Range(int twoSidedOneIn) => (random.Next(twoSidedOneIn), random.Next(8), random.Next(-3, 4)) switch
        {
            (0, _, var at) => (at, at + 2),
            (_, 0, _) when twoSidedOneIn < 20 => (-Infinity, Infinity),
            (_, < 3, var at) => (at, at),
            (_, < 6, var at) => (at, Infinity),
            (_, _, var at) => (-Infinity, at),
        };

        var bounds = RandomLps.Make(shared, _ => Range(3)).ToList();
        var cost = RandomLps.Make<double>(shared, _ => random.Next(-9, 10) * (random.Next(4) == 0 ? 20 : 1)).ToList();
        var rows = RandomLps.Make(m, _ => RandomLps.Make(shared, j => (j, (double)random.Next(-3, 4))).ToList());
        foreach (List<(int, double)> row in rows)
        {
            for (int own = 0, count = random.Next(12) == 0 ? random.Next(4) : 2; own < count; own++)
            {
                // Each costs something as it leaves its bound, and the first two move the row in opposite directions.
                double sign = (2 * random.Next(2)) - 1, at = random.Next(-2, 3);
                row.Add((cost.Count, sign * (own == 0 ? 1 : -1) * random.Next(1, 3)));
                bounds.Add(random.Next(150) == 0 ? Range(3) : sign > 0 ? (at, Infinity) : (-Infinity, at));
                cost.Add(sign * random.Next(4));
            }
        }

        var sides = RandomLps.Make(m, _ => Range(40));
        bool maximize = random.Next(2) == 0;
        SparseLp lp = SparseLp.Of(
            rows, [.. cost.Select(c => maximize ? -c : c)], [.. sides.Select(s => s.Lower)], [.. sides.Select(s => s.Upper)],
            [.. bounds.Select(b => b.Lower)], [.. bounds.Select(b => b.Upper)]);
        return lp with { Maximize = maximize, Offset = random.Next(-2, 3) };
    }
}
