namespace RescaledLp.Fast.Hosting;

/// <summary>The part of <see cref="Rehearsal"/> for cones that are not tall and dense.</summary>
internal static class ConeRehearsal
{
    /// <summary>Every remainder of a tile, as the order of a wide cone's matrices.</summary>
    private const int MostWideRows = 40;

    /// <summary>Enough for the passes over a wide cone to run in chunks.</summary>
    private const int WideColumns = 1800;

    public static void Run()
    {
        for (int rows = 2; rows <= MostWideRows; rows++)
        {
            SolveWide(rows, rows == MostWideRows ? WideColumns : 2 * MostWideRows);
        }
    }

    private static void SolveWide(int rows, int columns)
    {
        double[,] matrix = Rehearsal.Draw(rows, columns, new Random(rows));
        var (solver, start) = (new ConeSolver(rows, columns), new ConeWarmStart(rows, columns));
        solver.Solve(matrix, [], [], start: start);
        for (int j = 0; j < columns; j++)
        {
            matrix[0, j] = -matrix[1, j];
        }

        solver.Solve(matrix, [], [], start: start);
    }
}
