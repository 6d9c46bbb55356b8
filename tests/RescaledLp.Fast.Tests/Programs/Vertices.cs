using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests.Programs;

/// <summary>Solves a tiny integer program exactly, by Cramer's rule at every vertex of it within a large box.</summary>
internal static class Vertices
{
    /// <summary>Beyond every vertex: by Hadamard's bound a 4×4 determinant of entries up to 3, with one column up to 6, is below 2,600.</summary>
    private const long Box = 100_000;

    /// <summary>The program is unbounded exactly if a larger box gives a better value.</summary>
    public static KnownLp Solve(DenseLp lp) => Least(lp, Box) is not { } least ? new(lp, LpStatus.Infeasible)
        : Least(lp, 2 * Box) is { } further && further.IsBelow(least) ? new(lp, LpStatus.Unbounded)
        : new(lp, LpStatus.Optimal, ((lp.Maximize ? -1.0 : 1) * least.Numerator / least.Denominator) + lp.Offset);

    private static Fraction? Least(DenseLp lp, long box)
    {
        int n = lp.Columns;
        List<long[]> halfSpaces = [];
        for (int k = 0; k < lp.Rows + n; k++)
        {
            int j = k - lp.Rows;
            long[] row = RandomLps.Make(n, c => j < 0 ? (long)lp.Matrix[k, c] : c == j ? 1 : 0);
            (double lower, double upper) = j < 0 ? (lp.RowLower[k], lp.RowUpper[k]) : (Math.Max(lp.Lower[j], -box), Math.Min(lp.Upper[j], box));
            halfSpaces.AddRange(double.IsFinite(lower) ? [[.. row, (long)lower]] : []);
            halfSpaces.AddRange(double.IsFinite(upper) ? [[.. row.Select(a => -a), (long)-upper]] : []);
        }

        Fraction? least = null;
        foreach (long[][] tight in Subsets(halfSpaces, n, 0))
        {
            int[] columns = RandomLps.Make(n, j => j);
            long determinant = Determinant(tight, columns);
            if (determinant == 0)
            {
                continue;
            }

            long[] x = RandomLps.Make(n, j => Math.Sign(determinant) * Determinant(tight, [.. columns[..j], n, .. columns[(j + 1)..]]));
            Fraction value = new((lp.Maximize ? -1 : 1) * x.Select((v, j) => v * (long)lp.Cost[j]).Sum(), Math.Abs(determinant));
            if ((least is null || value.IsBelow(least)) && halfSpaces.All(h => x.Select((v, j) => v * h[j]).Sum() >= h[n] * value.Denominator))
            {
                least = value;
            }
        }

        return least;
    }

    private static IEnumerable<long[][]> Subsets(List<long[]> rows, int count, int first) => count == 0 ? [[]]
        : Enumerable.Range(first, rows.Count - first).SelectMany(i => Subsets(rows, count - 1, i + 1), (i, rest) => (long[][])[rows[i], .. rest]);

    /// <summary>Expands along the first row.</summary>
    private static long Determinant(ReadOnlySpan<long[]> rows, ReadOnlySpan<int> columns)
    {
        long sum = rows.IsEmpty ? 1 : 0;
        for (int j = 0; j < columns.Length; j++)
        {
            long entry = j % 2 == 0 ? rows[0][columns[j]] : -rows[0][columns[j]];
            sum += entry == 0 ? 0 : entry * Determinant(rows[1..], [.. columns[..j], .. columns[(j + 1)..]]);
        }

        return sum;
    }

    private sealed record Fraction(long Numerator, long Denominator)
    {
        public bool IsBelow(Fraction other) => Numerator * other.Denominator < other.Numerator * Denominator;
    }
}
