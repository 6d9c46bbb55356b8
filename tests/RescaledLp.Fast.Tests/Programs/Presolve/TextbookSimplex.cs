using MathNet.Numerics.LinearAlgebra;
using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests.Programs.Presolve;

/// <summary>
/// The primal simplex with Bland's rule on Ax − r = 0, for tiny programs with small whole numbers. It inverts the basis afresh at each
/// pivot, and throws if a basis is singular or holds a line at a side that it lacks. Rows come first in every vector.
/// </summary>
internal sealed class TextbookSimplex
{
    private const double Zero = 1e-9;

    private readonly double[][] columns;
    private readonly double[] lower, upper, cost;
    private readonly int m;

    public TextbookSimplex(SparseLp lp, BasisStatus[]? start = null)
    {
        double[,] matrix = lp.ToDense().Matrix;
        double sense = lp.Maximize ? -1 : 1;
        (m, lower, upper, cost) = (lp.Rows, [.. lp.RowLower, .. lp.Lower], [.. lp.RowUpper, .. lp.Upper], [.. new double[lp.Rows], .. lp.Cost.Select(c => sense * c)]);
        columns = [.. cost.Select((_, k) => Enumerable.Range(0, m).Select(i => k >= m ? matrix[i, k - m] : k == i ? -1 : 0).ToArray())];
        Basis = start?.ToArray() ?? [.. cost.Select((_, k) => k < m ? BasisStatus.Basic : double.IsFinite(lower[k]) ? BasisStatus.Lower : double.IsFinite(upper[k]) ? BasisStatus.Upper : BasisStatus.Zero)];
        LpStatus? status;
        while ((status = Pivot()) is null)
        {
            Assert.InRange(++Pivots, 0, 10_000);
        }

        (Status, Duals) = (status.Value, [.. Duals.Select(y => sense * y)]);
        Objective = lp.Offset + (sense * Dot(cost, Values));
    }

    public LpStatus Status { get; }

    public double Objective { get; }

    public int Pivots { get; }

    public BasisStatus[] Basis { get; }

    public double[] Values { get; private set; } = [];

    public double[] Duals { get; private set; } = [];

    private static double Dot(IEnumerable<double> a, IEnumerable<double> b) => a.Zip(b, (p, q) => p * q).Sum();

    private LpStatus? Pivot()
    {
        int[] all = [.. Enumerable.Range(0, cost.Length)], basic = [.. all.Where(k => Basis[k] == BasisStatus.Basic)];
        Assert.Equal(m, basic.Length);
        double[][] inverse = m == 0 ? [] : Matrix<double>.Build.DenseOfColumnArrays(basic.Select(k => columns[k])).Inverse().ToRowArrays();
        Assert.True(inverse.All(row => row.All(value => Math.Abs(value) < 1 / Zero)), "The basis is nonsingular.");
        Assert.True(all.All(k => Basis[k] != BasisStatus.Zero || (double.IsInfinity(lower[k]) && double.IsInfinity(upper[k]))), "Only a free line is held at zero.");
        double[] x = Values = [.. all.Select(k => Basis[k] == BasisStatus.Lower ? lower[k] : Basis[k] == BasisStatus.Upper ? upper[k] : 0)];
        Assert.True(x.All(double.IsFinite), "No line is held at an infinite side.");
        double[] held = [.. Enumerable.Range(0, m).Select(i => Dot(columns.Select(column => column[i]), x))];
        Array.ForEach([.. basic.Index()], pair => x[pair.Item] = -Dot(inverse[pair.Index], held));

        // While some line is outside its bounds, the cost is the sum of the misses.
        double[] misses = [.. all.Select(k => x[k] < lower[k] - Zero ? -1.0 : x[k] > upper[k] + Zero ? 1 : 0)];
        double[] prices = misses.Any(miss => miss != 0) ? misses : cost;
        Duals = [.. Enumerable.Range(0, m).Select(i => Dot(basic.Select(k => prices[k]), inverse.Select(row => row[i])))];
        double Reduced(int k) => prices[k] - Dot(columns[k], Duals);
        int entering = Array.FindIndex(all, k => Basis[k] != BasisStatus.Basic && (Reduced(k) < -Zero ? x[k] < upper[k] : Reduced(k) > Zero && x[k] > lower[k]));
        if (entering < 0)
        {
            return prices == cost ? LpStatus.Optimal : LpStatus.Infeasible;
        }

        double direction = -Math.Sign(Reduced(entering));
        var blocks =
            from line in basic.Select((k, position) => (k, Rate: -direction * Dot(inverse[position], columns[entering]))).Append((k: entering, Rate: direction))
            where Math.Abs(line.Rate) > Zero && misses[line.k] * line.Rate <= 0
            let atUpper = misses[line.k] == 0 ? line.Rate > 0 : misses[line.k] > 0
            let step = Math.Round(((atUpper ? upper : lower)[line.k] - x[line.k]) / line.Rate, 9)
            orderby step, line.k
            select (step, line.k, atUpper ? BasisStatus.Upper : BasisStatus.Lower);
        (double length, int leaving, BasisStatus side) = blocks.First();
        if (double.IsInfinity(length))
        {
            return LpStatus.Unbounded;
        }

        (Basis[entering], Basis[leaving]) = (BasisStatus.Basic, side);
        return null;
    }
}
