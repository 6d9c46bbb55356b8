using FsCheck.Xunit;
using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests.Cones;

/// <summary>Changes that leave a cone the same must leave the verdict the same, and the proof must hold on the changed rows.</summary>
[Properties(Replay = "1,3", MaxTest = 60, EndSize = 10_000, QuietOnSuccess = true)]
public class ConeInvarianceTests
{
    [Property]
    public void Permuting_the_rows_keeps_the_verdict(int seed) => Check(seed, (cone, random) =>
    {
        int[] order = [.. Enumerable.Range(0, cone.GetLength(0))];
        random.Shuffle(order);
        return Build(order.Length, cone.GetLength(1), (i, j) => cone[order[i], j]);
    });

    [Property]
    public void Repeating_rows_keeps_the_verdict(int seed) => Check(seed, (cone, random) =>
    {
        int[] rows = [.. Enumerable.Range(0, cone.GetLength(0)).SelectMany(i => Enumerable.Repeat(i, random.Next(8) == 0 ? 20 : 1))];
        return Build(rows.Length, cone.GetLength(1), (i, j) => cone[rows[i], j]);
    });

    // Powers of two scale without rounding, so a cone that is only just empty stays empty.
    [Property]
    public void Scaling_the_rows_keeps_the_verdict(int seed) => Check(seed, (cone, random) =>
    {
        int[] powers = Powers(cone.GetLength(0), 400, random);
        return Build(cone.GetLength(0), cone.GetLength(1), (i, j) => Math.ScaleB(cone[i, j], powers[i]));
    });

    [Property]
    public void Scaling_the_columns_keeps_the_verdict(int seed) => Check(seed, (cone, random) =>
    {
        int[] powers = Powers(cone.GetLength(1), 400, random);
        return Build(cone.GetLength(0), cone.GetLength(1), (i, j) => Math.ScaleB(cone[i, j], powers[j]));
    });

    [Property]
    public void Scaling_rows_and_columns_at_once_keeps_the_verdict(int seed) => Check(seed, (cone, random) =>
    {
        (int[] byRow, int[] byColumn) = (Powers(cone.GetLength(0), 200, random), Powers(cone.GetLength(1), 200, random));
        return Build(cone.GetLength(0), cone.GetLength(1), (i, j) => Math.ScaleB(cone[i, j], byRow[i] + byColumn[j]));
    });

    private static void Check(int seed, Func<double[,], Random, double[,]> change)
    {
        var random = new Random(seed);
        string family = ConeFamilies.Names[random.Next(ConeFamilies.Names.Count)];
        int n = random.Next(4, 12);
        double[,] cone = ConeFamilies.Make(family, random.Next(12 * n, 16 * n), n, seed);
        ConeAssert.Solves(change(cone, random), ConeFamilies.IsFeasible(family));
    }

    private static int[] Powers(int count, int most, Random random) => [.. Enumerable.Range(0, count).Select(_ => random.Next(-most, most + 1))];

    private static double[,] Build(int m, int n, Func<int, int, double> entry)
    {
        var matrix = new double[m, n];
        for (int i = 0; i < m; i++)
        {
            for (int j = 0; j < n; j++)
            {
                matrix[i, j] = entry(i, j);
            }
        }

        return matrix;
    }
}
