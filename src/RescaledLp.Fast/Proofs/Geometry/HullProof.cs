using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Proofs.Geometry;

/// <summary>Some rows and as many columns of A, whose square M is offered as regular: diag(RowScale)·M·Inverse is near the identity.</summary>
internal sealed record RowBasis(int[] Rows, int[] Columns, double[] RowScale, double[,] Inverse);

/// <summary>
/// Does center + T·u, for T of d independent columns, run through the affine hull of Ax ≥ b? It does if the rows that are tight at
/// every point hold along it, and n − d of them are independent. False if interrupted.
/// </summary>
internal static class HullProof
{
    /// <summary>Any distance from the identity below one would do, which leaves room for the rounding of the sum that measures it.</summary>
    private const double MostDistance = 0.5;

    /// <param name="body">The caller's rows.</param>
    /// <param name="weights">The certificate of a flat set, which is positive on the inequalities that are tight.</param>
    /// <param name="center">A point of the hull.</param>
    /// <param name="transform">T, scaled to the size of the body.</param>
    /// <param name="basis">The independent rows.</param>
    /// <param name="budget">When to give up.</param>
    public static bool Holds(Polyhedron body, ReadOnlySpan<double> weights, ReadOnlySpan<double> center, MatrixView transform, RowBasis basis, Budget budget)
    {
        double[] reach = new double[body.Columns];
        for (int j = 0; j < reach.Length; j++)
        {
            reach[j] = transform.Row(j).ToArray().Aggregate(0.0, double.Hypot);
        }

        Polyhedron tight = body.Tightened(weights);
        bool holds = basis.Rows.Length + transform.Columns == body.Columns && PolyhedronProof.IsFlat(body, center, reach, weights, budget);
        for (int i = 0; holds && i < body.Rows; i++)
        {
            holds = !tight.IsEquality[i] || (StaysOn(body.Matrix.Row(i), transform, reach) && !budget.Interrupted());
        }

        for (int q = 0; holds && q < basis.Rows.Length; q++)
        {
            holds = tight.IsEquality[basis.Rows[q]] && DistanceFromIdentity(body, basis, q) <= MostDistance && !budget.Interrupted();
        }

        return holds;
    }

    /// <summary>Whether Aᵢ·T = 0, beside how far the row's own variables move.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool StaysOn(ReadOnlySpan<double> row, MatrixView transform, double[] reach)
    {
        var rates = new ProductSum[transform.Columns];
        for (int j = 0; j < row.Length; j++)
        {
            ReadOnlySpan<double> moves = row[j] == 0 ? [] : transform.Row(j);
            for (int k = 0; k < moves.Length; k++)
            {
                rates[k].Add(row[j], moves[k]);
            }
        }

        return rates.Select(rate => rate.Value).Aggregate(0.0, double.Hypot) <= GeometryTolerance.Miss(PolyhedronProof.Terms(row, reach));
    }

    /// <summary>An upper bound on the sum of sizes in one row of diag(RowScale)·M·Inverse − I.</summary>
    [MethodImpl(Jit.Hot)]
    private static double DistanceFromIdentity(Polyhedron body, RowBasis basis, int q)
    {
        ReadOnlySpan<double> row = body.Matrix.Row(basis.Rows[q]);
        MatrixView inverse = basis.Inverse;
        double[] product = new double[basis.Rows.Length];
        double size = 0;
        product[q] = -1;
        for (int p = 0; p < product.Length; p++)
        {
            double entry = basis.RowScale[q] * row[basis.Columns[p]];
            ReadOnlySpan<double> factors = entry == 0 ? [] : inverse.Row(p);
            for (int k = 0; k < factors.Length; k++)
            {
                (product[k], size) = (product[k] + (entry * factors[k]), size + Math.Abs(entry * factors[k]));
            }
        }

        return product.Sum(Math.Abs) + ((product.Length + 2) * size / (1L << 53));
    }
}
