using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Bench;

/// <summary>One way to put a problem to a peer, with the test that its answer must pass to count.</summary>
internal sealed record Formulation(string Name, SparseLp Lp, Func<PeerAnswer, bool> IsRight)
{
    // Ten times the peers' own default tolerances, so that an answer fails only when it is wrong.
    private const double Tolerance = 1e-6;

    /// <summary>
    /// Ax ≥ 1, and its dual: maximise Σλ under λA = 0 and λ ≥ 0. Each has an optimum exactly when the cone is not empty.
    /// A peer must give a point of a feasible cone, but is spared the certificate of an empty one.
    /// </summary>
    public static Formulation[] OfCone(double[,] matrix, bool feasible)
    {
        (int m, int n) = (matrix.GetLength(0), matrix.GetLength(1));
        var transpose = new double[n, m];
        for (int i = 0; i < m; i++)
        {
            for (int j = 0; j < n; j++)
            {
                transpose[j, i] = matrix[i, j];
            }
        }

        const double Infinity = double.PositiveInfinity;
        var primal = new DenseLp(matrix, Filled(n, 0), Filled(m, 1), Filled(m, Infinity), Filled(n, -Infinity), Filled(n, Infinity));
        var dual = new DenseLp(transpose, Filled(m, -1), Filled(n, 0), Filled(n, 0), Filled(m, 0), Filled(m, Infinity));
        bool Settles(PeerStatus status, double[] x) => feasible
            ? status == PeerStatus.Optimal && Enumerable.Range(0, m).All(i => Product(new MatrixView(matrix).Row(i), x).Value > 0)
            : status == PeerStatus.NoOptimum;
        return
        [
            new("dual form", new(dual), answer => Settles(answer.Status, [.. answer.Duals.Select(value => -value)])),
            new("Ax ≥ 1", new(primal), answer => Settles(answer.Status, answer.X)),
        ];
    }

    /// <summary>The program as it stands. An answer must be feasible, and reach the <paramref name="optimum"/>.</summary>
    public static Formulation OfProgram(DenseLp lp, double optimum) => new("as given", new(lp), answer =>
        answer.Status == PeerStatus.Optimal
        && answer.X.Index().All(x => Within((x.Item, Math.Abs(x.Item)), lp.Lower[x.Index], lp.Upper[x.Index]))
        && Enumerable.Range(0, lp.Rows).All(i => Within(Product(lp.Program.Matrix.Row(i), answer.X), lp.RowLower[i], lp.RowUpper[i]))
        && Within(Product(lp.Cost, answer.X), optimum - lp.Offset, optimum - lp.Offset));

    private static bool Within((double Value, double Size) sum, double lower, double upper) =>
        Math.Max(lower - sum.Value, sum.Value - upper) <= Tolerance * (1 + sum.Size);

    /// <summary>A dot product, and the sum of its terms' sizes.</summary>
    private static (double Value, double Size) Product(ReadOnlySpan<double> row, double[] x)
    {
        (double value, double size) = (0, 0);
        for (int j = 0; j < row.Length; j++)
        {
            value += row[j] * x[j];
            size += Math.Abs(row[j] * x[j]);
        }

        return (value, size);
    }

    private static double[] Filled(int count, double value) => [.. Enumerable.Repeat(value, count)];
}
