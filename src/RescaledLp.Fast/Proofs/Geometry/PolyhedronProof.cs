using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Exact;

namespace RescaledLp.Fast.Proofs.Geometry;

/// <summary>Is Ax ≥ b empty, flat or unbounded, so that it has no ellipsoid? Each check is false if it is interrupted.</summary>
internal static class PolyhedronProof
{
    /// <summary>The share of its terms' sizes by which y·b must be positive: a few roundings of the weights.</summary>
    private const double LeastGap = 6.0 / (1L << 53);

    /// <summary>Farkas's lemma: weights y with yA = 0 and y·b &gt; 0 add the rows up to 0 ≥ y·b.</summary>
    public static bool IsEmpty(Polyhedron body, ReadOnlySpan<double> weights, Budget budget)
    {
        Sum gap = Sum.Of(weights, body.Lower);
        return Cancels(body, weights, budget, out _) && gap.Value > LeastGap * gap.Size;
    }

    /// <summary>
    /// There is a point, and some row that is not zero holds with equality at every point: it is declared to, or it has a weight
    /// in a y with yA = 0 and y·b = 0.
    /// </summary>
    public static bool IsFlat(Polyhedron body, ReadOnlySpan<double> point, ReadOnlySpan<double> weights, Budget budget)
    {
        bool hasEquality = false;
        for (int i = 0; i < body.Rows && !hasEquality; i++)
        {
            hasEquality = (body.IsEquality[i] || weights[i] > 0) && !body.IsZeroRow(i);
        }

        Sum gap = Sum.Of(weights, body.Lower);
        return hasEquality && Meets(body, point, 1, budget) && Cancels(body, weights, budget, out double size)
            && Math.Abs(gap.Value) <= GeometryTolerance.Certificate * double.Hypot(size, gap.Size);
    }

    /// <summary>There is a point, and a ray r ≠ 0 with Ar ≥ 0.</summary>
    public static bool IsUnbounded(Polyhedron body, ReadOnlySpan<double> point, ReadOnlySpan<double> ray, Budget budget) =>
        ray.ContainsAnyExcept(0) && Meets(body, point, 1, budget) && Meets(body, ray, 0, budget);

    /// <summary>Whether Ax ≥ t·b, with t = 1 for a point and t = 0 for a ray.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool Meets(Polyhedron body, ReadOnlySpan<double> x, double t, Budget budget)
    {
        bool meets = true;
        foreach (double entry in x)
        {
            meets &= double.IsFinite(entry);
        }

        for (int i = 0; meets && i < body.Rows && budget.KeepGoing(i); i++)
        {
            Sum slack = Sum.Of(body.Matrix.Row(i), x);
            slack.Add(-t, body.Lower[i]);
            meets = (body.IsEquality[i] ? Math.Abs(slack.Value) : -slack.Value) <= GeometryTolerance.Row * slack.Size;
        }

        return meets && !budget.Interrupted();
    }

    /// <summary>Whether y is negative only on equalities, and yA = 0 to within the tolerance of the size ‖|y|·|A|‖.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool Cancels(Polyhedron body, ReadOnlySpan<double> weights, Budget budget, out double size)
    {
        var columns = new Sum[body.Columns];
        bool hasSigns = true;
        for (int i = 0; i < body.Rows && budget.KeepGoing(i); i++)
        {
            hasSigns &= weights[i] >= 0 || body.IsEquality[i];
            ReadOnlySpan<double> row = weights[i] == 0 ? [] : body.Matrix.Row(i);
            for (int j = 0; j < row.Length; j++)
            {
                columns[j].Add(weights[i], row[j]);
            }
        }

        size = columns.Select(column => column.Size).Aggregate(double.Hypot);
        double left = columns.Select(column => column.Value).Aggregate(0.0, double.Hypot);
        return hasSigns && left <= GeometryTolerance.Certificate * size && double.IsFinite(size) && !budget.Interrupted();
    }

    /// <summary>A sum of products in twice the precision of a double, and the sum of their sizes. Overflow makes the value NaN.</summary>
    private struct Sum
    {
        private double sum, lost;

        public readonly double Value => sum + lost;

        public double Size { get; private set; }

        [MethodImpl(Jit.Hot)]
        public static Sum Of(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
        {
            Sum total = default;
            for (int j = 0; j < a.Length; j++)
            {
                total.Add(a[j], b[j]);
            }

            return total;
        }

        [MethodImpl(Jit.Inline)]
        public void Add(double a, double b)
        {
            Compensated.AddProduct(a, b, ref sum, ref lost);
            Size += Math.Abs(a * b);
        }
    }
}
