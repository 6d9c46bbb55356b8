using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests.Programs;

/// <summary>A program with its known status, and its optimal value if it has one.</summary>
internal sealed record KnownLp(DenseLp Lp, LpStatus Status, double Objective = double.NaN);

/// <summary>Seeded programs with small integer data, every kind of side and bound, both senses and an offset.</summary>
internal static class RandomLps
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>Up to 5 rows and 4 columns of anything, solved by <see cref="ExactSimplex"/>.</summary>
    public static KnownLp Tiny(Random random)
    {
        int m = random.Next(6), n = random.Next(1, 5);
        (double Lower, double Upper)[] sides = Make(m + n, _ => AnySides(random));
        return ExactSimplex.Solve(Assemble(random, Matrix(random, m, n), Make(n, _ => (double)random.Next(-3, 4)), sides));
    }

    /// <summary>A tall or wide, sparse or dense program built around an optimal pair, which is often degenerate on both sides.</summary>
    public static KnownLp Optimal(Random random, int longestSide) => Optimal(random, random.Next(1, longestSide + 1), random.Next(1, longestSide + 1));

    /// <inheritdoc cref="Optimal(Random, int)"/>
    public static KnownLp Optimal(Random random, int rows, int columns)
    {
        double[,] matrix = Matrix(random, rows, columns);
        double[] x = Make(matrix.GetLength(1), _ => (double)random.Next(-4, 5));
        double[] multipliers = Make(matrix.GetLength(0) + x.Length, _ => random.Next(2) * (double)random.Next(-3, 4));
        double[] cost = [.. Priced(matrix, multipliers).Select((price, j) => price + multipliers[matrix.GetLength(0) + j])];
        DenseLp lp = Assemble(random, matrix, cost, [.. Levels(matrix, x).Zip(multipliers, (level, y) => SidesAround(random, level, y))]);
        return new(lp, LpStatus.Optimal, lp.Cost.Zip(x, (c, v) => c * v).Sum() + lp.Offset);
    }

    /// <summary>A program built around a Farkas certificate, which the first row misses by 1.</summary>
    public static KnownLp Infeasible(Random random, int longestSide)
    {
        int m = random.Next(1, longestSide + 1), n = random.Next(1, longestSide + 1);
        double[,] matrix = Matrix(random, m, n);
        double[] y = Make(m, i => i == 0 ? 1 : random.Next(2) * (double)random.Next(-2, 3));
        double[] levels = Levels(matrix, Make(n, _ => (double)random.Next(-4, 5)));
        levels[0]++;
        (double, double)[] sides = [.. levels.Zip(y.Concat(Priced(matrix, y).Select(price => -price)), (level, z) => SidesAround(random, level, z))];
        return new(Assemble(random, matrix, Make(n, _ => (double)random.Next(-3, 4)), sides), LpStatus.Infeasible);
    }

    /// <summary>A program built around a feasible point and a ray along which the cost falls by 1.</summary>
    public static KnownLp Unbounded(Random random, int longestSide)
    {
        int m = random.Next(1, longestSide + 1), n = random.Next(1, longestSide + 1);
        double[,] matrix = Matrix(random, m, n);
        double[] ray = Make(n, j => j == 0 ? 1 : random.Next(2) * (double)random.Next(-2, 3)), cost = Make(n, _ => (double)random.Next(-3, 4));
        cost[0] -= cost.Zip(ray, (c, d) => c * d).Sum() + 1;
        var sides = Levels(matrix, Make(n, _ => (double)random.Next(-4, 5))).Select(level => SidesAround(random, level, 0))
            .Zip(Levels(matrix, ray), (side, rate) => (rate < 0 ? -Infinity : side.Lower, rate > 0 ? Infinity : side.Upper));
        return new(Assemble(random, matrix, cost, [.. sides]), LpStatus.Unbounded);
    }

    /// <summary>One of the three planted kinds.</summary>
    public static KnownLp Planted(Random random, int longestSide) => random.Next(4) switch
    {
        0 => Infeasible(random, longestSide),
        1 => Unbounded(random, longestSide),
        _ => Optimal(random, longestSide),
    };

    /// <summary>
    /// The same program with its rows and columns in other units, by default from 1e-18 to 1e15. The units are powers of two, so that
    /// not even rounding changes the program.
    /// </summary>
    public static KnownLp InWildUnits(KnownLp known, Random random, int leastExponent = -60, int largestExponent = 50)
    {
        DenseLp lp = known.Lp;
        double Unit(int item) => Math.ScaleB(1, random.Next(leastExponent, largestExponent + 1));
        double[] row = Make(lp.Rows, Unit), column = Make(lp.Columns, Unit);
        return known with
        {
            Lp = lp with
            {
                Matrix = Matrix(lp.Rows, lp.Columns, (i, j) => lp.Matrix[i, j] * row[i] * column[j]),
                Cost = Make(lp.Columns, j => lp.Cost[j] * column[j]),
                RowLower = Make(lp.Rows, i => lp.RowLower[i] * row[i]),
                RowUpper = Make(lp.Rows, i => lp.RowUpper[i] * row[i]),
                Lower = Make(lp.Columns, j => lp.Lower[j] / column[j]),
                Upper = Make(lp.Columns, j => lp.Upper[j] / column[j]),
            },
        };
    }

    /// <summary>The same program with its infinite bounds at a large number. That keeps an optimum, and an infeasible program so.</summary>
    public static KnownLp WithBoundsAt(KnownLp known, double size) => known with
    {
        Lp = known.Lp with { Lower = [.. known.Lp.Lower.Select(v => Math.Max(v, -size))], Upper = [.. known.Lp.Upper.Select(v => Math.Min(v, size))] },
    };

    /// <summary>The same program with some of its zeros at ±1e-20, in the columns that are bounded, so that no level moves visibly.</summary>
    public static KnownLp WithStrayCoefficients(KnownLp known, Random random)
    {
        DenseLp lp = known.Lp;
        bool Strays(int i, int j) => lp.Matrix[i, j] == 0 && double.IsFinite(lp.Upper[j] - lp.Lower[j]) && random.Next(4) == 0
            && Enumerable.Range(0, lp.Columns).Any(k => lp.Matrix[i, k] != 0) && Enumerable.Range(0, lp.Rows).Any(k => lp.Matrix[k, j] != 0);
        return known with { Lp = lp with { Matrix = Matrix(lp.Rows, lp.Columns, (i, j) => Strays(i, j) ? 1e-20 * ((2 * random.Next(2)) - 1) : lp.Matrix[i, j]) } };
    }

    public static T[] Make<T>(int count, Func<int, T> entry) => [.. Enumerable.Range(0, count).Select(entry)];

    public static double[,] Matrix(int m, int n, Func<int, int, double> entry)
    {
        double[,] matrix = new double[m, n];
        for (int k = 0; k < m * n; k++)
        {
            matrix[k / n, k % n] = entry(k / n, k % n);
        }

        return matrix;
    }

    private static double[,] Matrix(Random random, int m, int n)
    {
        double density = random.Next(3) switch { 0 => 1, 1 => 0.5, _ => Math.Min(0.7, 3.0 / Math.Max(m, n)) };
        return Matrix(m, n, (_, _) => random.NextDouble() < density ? random.Next(-3, 4) : 0);
    }

    /// <summary>Takes the cost as that of a minimisation, and half of the time states the same program as a maximisation.</summary>
    private static DenseLp Assemble(Random random, double[,] matrix, double[] cost, (double Lower, double Upper)[] sides)
    {
        int m = matrix.GetLength(0);
        double[] lower = [.. sides.Select(side => side.Lower)], upper = [.. sides.Select(side => side.Upper)];
        bool maximize = random.Next(2) == 0;
        return new(matrix, [.. cost.Select(c => maximize ? -c : c)], lower[..m], upper[..m], lower[m..], upper[m..]) { Maximize = maximize, Offset = random.Next(-2, 3) };
    }

    private static (double Lower, double Upper) AnySides(Random random) => SidesAround(random, random.Next(-3, 4), 0);

    /// <summary>Sides that admit a level, and touch it on the side where the multiplier presses.</summary>
    private static (double Lower, double Upper) SidesAround(Random random, double level, double multiplier)
    {
        double Room() => random.Next(5) switch { 0 => 0, 1 or 2 => random.Next(1, 4), _ => Infinity };
        return (multiplier > 0 ? level : level - Room(), multiplier < 0 ? level : level + Room());
    }

    /// <summary>Ax and then x.</summary>
    private static double[] Levels(double[,] matrix, double[] x) => [.. Make(matrix.GetLength(0), i => x.Select((v, j) => matrix[i, j] * v).Sum()), .. x];

    /// <summary>Aᵀy.</summary>
    private static double[] Priced(double[,] matrix, double[] y) =>
        Make(matrix.GetLength(1), j => Enumerable.Range(0, matrix.GetLength(0)).Sum(i => y[i] * matrix[i, j]));
}
