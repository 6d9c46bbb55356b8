using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests.Programs;

/// <summary>Small programs with the numbers that defeat a tolerance. All their data is exact, so <see cref="ExactSimplex"/> knows their answers.</summary>
internal static class AwkwardLps
{
    private const double Inf = double.PositiveInfinity;

    public static IReadOnlyDictionary<string, Func<Random, DenseLp>> Families { get; } = new Dictionary<string, Func<Random, DenseLp>>
    {
        ["ties"] = Ties,
        ["far bounds"] = random => RandomLps.WithBoundsAt(RandomLps.Planted(random, 7), Math.Pow(10, random.Next(8, 20))).Lp,
        ["flat face"] = FlatFace,
        ["far from the origin"] = Moved,
        ["big M"] = Switched,
        ["penalties"] = Elastic,
        ["priorities"] = Priorities,
        ["mixed magnitudes"] = MixedMagnitudes,
        ["compound growth"] = Growth,
        ["thin wedge"] = Wedge,
    };

    /// <summary>Entries and costs of 0 and ±1, and nearly every row through one point.</summary>
    private static DenseLp Ties(Random random)
    {
        int m = random.Next(2, 12), n = random.Next(2, 9);
        return new(
            RandomLps.Matrix(m, n, (_, _) => random.Next(-1, 2)), RandomLps.Make(n, _ => (double)random.Next(-1, 2)), RandomLps.Make(m, _ => random.Next(5) == 0 ? 0 : -Inf),
            RandomLps.Make(m, _ => random.Next(6) == 0 ? 1.0 : 0), RandomLps.Make(n, _ => random.Next(4) == 0 ? -Inf : 0), RandomLps.Make(n, _ => random.Next(3) == 0 ? 1 : Inf));
    }

    /// <summary>The objective is the first row, so its whole face is optimal, and the way there may pass the far bounds.</summary>
    private static DenseLp FlatFace(Random random)
    {
        int m = random.Next(3, 6), n = random.Next(3, 6);
        double[,] matrix = RandomLps.Matrix(m, n, (_, _) => random.Next(-9, 10));
        double[] x = RandomLps.Make(n, _ => (double)random.Next(20)), sides = RandomLps.Make(m, i => x.Select((value, j) => value * matrix[i, j]).Sum());
        return new(
            matrix, RandomLps.Make(n, j => 3 * matrix[0, j]), RandomLps.Make(m, i => i % 2 == 0 ? sides[i] : -Inf), RandomLps.Make(m, i => sides[i] + (i % 2 * random.Next(30))),
            RandomLps.Make(n, _ => random.Next(2) * -1e9), RandomLps.Make(n, _ => 1e9));
    }

    /// <summary>Every variable counts from its own epoch, in seconds or milliseconds.</summary>
    private static DenseLp Moved(Random random)
    {
        DenseLp lp = RandomLps.Planted(random, 7).Lp;
        double unit = random.Next(2) == 0 ? 1 : 1000;
        double[] epoch = RandomLps.Make(lp.Columns, _ => unit * (1_700_000_000 + random.Next(1000)));
        double[] shift = RandomLps.Make(lp.Rows, i => epoch.Select((e, j) => e * lp.Matrix[i, j]).Sum());
        static double[] Plus(double[] bounds, double[] by) => [.. bounds.Zip(by, (a, b) => a + b)];
        return lp with { Lower = Plus(lp.Lower, epoch), Upper = Plus(lp.Upper, epoch), RowLower = Plus(lp.RowLower, shift), RowUpper = Plus(lp.RowUpper, shift) };
    }

    /// <summary>Each row gives way by a huge multiple of a switch, which is often fixed.</summary>
    private static DenseLp Switched(Random random)
    {
        DenseLp lp = RandomLps.Planted(random, 6).Lp;
        double big = Math.Pow(10, random.Next(5, 10));
        return WithColumnForEachRow(lp, i => double.IsFinite(lp.RowLower[i]) ? big : -big, () => random.Next(1, 100), () => random.Next(3) == 0 ? 1 : 0);
    }

    /// <summary>Each row may be missed on one side, at a huge price.</summary>
    private static DenseLp Elastic(Random random)
    {
        DenseLp lp = RandomLps.Planted(random, 6).Lp;
        double price = Math.Pow(10, random.Next(6, 13));
        return WithColumnForEachRow(lp, i => double.IsFinite(lp.RowLower[i]) ? 1 : -1, () => price, () => Inf);
    }

    /// <summary>Costs of three ranks, each a hundred thousand times the next.</summary>
    private static DenseLp Priorities(Random random)
    {
        DenseLp lp = RandomLps.WithBoundsAt(RandomLps.Optimal(random, 8), 10).Lp;
        return lp with { Cost = RandomLps.Make(lp.Columns, _ => (1e10 * random.Next(-1, 2)) + (1e5 * random.Next(-1, 2)) + random.Next(-3, 4)) };
    }

    /// <summary>A packing program whose entries span six powers of ten in a way that no scaling undoes.</summary>
    private static DenseLp MixedMagnitudes(Random random)
    {
        int m = random.Next(2, 8), n = random.Next(2, 8);
        double Draw() => random.Next(1, 10) * Math.ScaleB(1, random.Next(-10, 11));
        return new(
            RandomLps.Matrix(m, n, (_, _) => random.Next(3) == 0 ? 0 : Draw()), RandomLps.Make(n, _ => -Draw()), RandomLps.Make(m, _ => -Inf),
            RandomLps.Make(m, _ => Draw()), new double[n], RandomLps.Make(n, _ => Inf));
    }

    /// <summary>Each stage is at least or at most a multiple of the last, and the last one must meet a cap that may be out of reach.</summary>
    private static DenseLp Growth(Random random)
    {
        int stages = random.Next(5, 26), factor = random.Next(2, 5);
        double cap = Math.Pow(factor, stages) * (random.Next(3) == 0 ? 0.5 : 2);
        bool atLeast = random.Next(2) == 0;
        return new(
            RandomLps.Matrix(stages, stages + 1, (i, j) => j == i ? -factor : j == i + 1 ? 1 : 0), RandomLps.Make(stages + 1, j => j == stages ? atLeast ? 1.0 : -1 : 0),
            RandomLps.Make(stages, _ => atLeast ? 0 : -Inf), RandomLps.Make(stages, _ => atLeast ? Inf : 0),
            RandomLps.Make(stages + 1, j => j == 0 ? 1.0 : 0), RandomLps.Make(stages + 1, j => j == 0 ? 1 : j == stages && random.Next(2) == 0 ? cap : Inf));
    }

    /// <summary>Two nearly parallel rows, which meet far away or never.</summary>
    private static DenseLp Wedge(Random random)
    {
        int n = random.Next(2, 5);
        double tilt = Math.ScaleB(1, -random.Next(10, 31));
        double[] normal = RandomLps.Make(n, _ => (double)random.Next(1, 9) * ((2 * random.Next(2)) - 1));
        return new(
            RandomLps.Matrix(2, n, (i, j) => normal[j] + (i * tilt * random.Next(-1, 2))), RandomLps.Make(n, _ => (double)random.Next(-3, 4)),
            [random.Next(-2, 3), -Inf], [Inf, random.Next(-2, 3)], new double[n], RandomLps.Make(n, _ => Inf));
    }

    private static DenseLp WithColumnForEachRow(DenseLp lp, Func<int, double> entry, Func<double> price, Func<double> upper) => lp with
    {
        Matrix = RandomLps.Matrix(lp.Rows, lp.Columns + lp.Rows, (i, j) => j < lp.Columns ? lp.Matrix[i, j] : j - lp.Columns == i ? entry(i) : 0),
        Cost = [.. lp.Cost, .. RandomLps.Make(lp.Rows, _ => lp.Maximize ? -price() : price())],
        Lower = [.. lp.Lower, .. new double[lp.Rows]],
        Upper = [.. lp.Upper, .. RandomLps.Make(lp.Rows, _ => upper())],
    };
}
