namespace RescaledLp.Fast.Hosting;

/// <summary>The sparse programs of a <see cref="Rehearsal"/> that are solved through their dual, or that presolve's rules reduce.</summary>
internal static class PresolveRehearsal
{
    private const double Free = double.PositiveInfinity;
    private const int Rows = 200;

    public static void Run()
    {
        var random = new Random(1);
        SolveRegression(random);
        SolveReducible(random, entriesPerRow: 2);
        SolveReducible(random, entriesPerRow: 4);
    }

    /// <summary>A line of least absolute deviation.</summary>
    private static void SolveRegression(Random random)
    {
        const int Columns = 2 + (2 * Rows);
        double[,] matrix = new double[Rows, Columns];
        for (int i = 0; i < Rows; i++)
        {
            (matrix[i, 0], matrix[i, 1], matrix[i, 2 + i], matrix[i, 2 + Rows + i]) = (1, random.NextDouble(), 1, -1);
        }

        double[] observed = Vector(Rows, _ => random.NextDouble());
        Lp.Solve(new LinearProgram
        {
            Matrix = matrix,
            Cost = Vector(Columns, j => j < 2 ? 0 : 1),
            RowLower = observed,
            RowUpper = observed,
            Lower = Vector(Columns, j => j < 2 ? -Free : 0),
            Upper = Vector(Columns, _ => Free),
        });
    }

    /// <summary>Zero is feasible, and only the columns that have a cost are sure to be bounded.</summary>
    private static void SolveReducible(Random random, int entriesPerRow)
    {
        const int Columns = 2 * Rows;
        double[,] matrix = new double[Rows, Columns];
        for (int k = 0; k < entriesPerRow * Rows; k++)
        {
            matrix[k % Rows, random.Next(Columns)] = random.Next(-2, 3);
        }

        Lp.Solve(new LinearProgram
        {
            Matrix = matrix,
            Cost = Vector(Columns, j => j % 3 == 0 ? 0 : random.Next(1, 4) * (j % 3 == 1 ? 1 : -1)),
            RowLower = Vector(Rows, i => i % 2 == 0 ? 0 : -Free),
            RowUpper = Vector(Rows, i => i % 2 * random.Next(3)),
            Lower = Vector(Columns, j => j % 6 == 0 ? -Free : 0),
            Upper = Vector(Columns, j => j % 3 == 2 ? 1 : Free),
        });
    }

    private static double[] Vector(int length, Func<int, double> entry) => [.. Enumerable.Range(0, length).Select(entry)];
}
