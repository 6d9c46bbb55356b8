using RescaledLp.Fast.Kernels.Sparse;

namespace RescaledLp.Fast.Hosting;

/// <summary>The part of <see cref="Rehearsal"/> for cones that are not tall and dense.</summary>
internal static class ConeRehearsal
{
    /// <summary>Every remainder of a tile, as the order of a wide cone's matrices.</summary>
    private const int MostWideRows = 40;

    /// <summary>Enough for the passes over a wide cone to run in chunks.</summary>
    private const int WideColumns = 1800;

    /// <summary>Enough for the passes over a sparse cone to run in chunks.</summary>
    private const int SparseRows = 4000, SparseColumns = 300, RowLength = 4;

    public static void Run()
    {
        for (int rows = 2; rows <= MostWideRows; rows++)
        {
            SolveWide(rows, rows == MostWideRows ? WideColumns : 2 * MostWideRows);
        }

        // A band's factor stays sparse. Rows that reach across all columns fill it in, and so take the dense tiles.
        foreach (int reach in (int[])[RowLength, SparseColumns])
        {
            SolveSparse(DrawSparse(reach, margin: 1));
            SolveSparse(DrawSparse(reach, margin: 1e-7));
            SolveSparse(DrawSparse(reach, margin: -1));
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

    private static void SolveSparse(SparseMatrix rows)
    {
        var (solver, start) = (ConeSolver.For(rows.View, null), new ConeWarmStart(rows.Rows, rows.Columns));
        MatrixView view = new(rows.Starts, rows.Indices, rows.Values, rows.Columns);
        solver.Solve(view, [], [], start: start);
        solver.Solve(view, [], [], new SolveLimits { TimeLimit = TimeSpan.Zero });
        for (int k = RowLength; k < 2 * RowLength; k++)
        {
            rows.Values[k] = -rows.Values[k];
        }

        solver.Solve(view, [], [], start: start);
    }

    /// <summary>Rows within so many neighbouring columns. Half have the given margin at the vector of ones, and half a wide one.</summary>
    private static SparseMatrix DrawSparse(int reach, double margin)
    {
        var (random, rows) = (new Random(reach), new SparseMatrix(SparseRows, RowLength * SparseRows) { Rows = SparseRows, Columns = SparseColumns });
        for (int i = 0, next = 0, gap = reach / RowLength; i < SparseRows; rows.Starts[++i] = next)
        {
            (int first, double sum) = (random.Next(SparseColumns - reach + 1), i % 2 == 0 ? margin : random.NextDouble());
            for (int k = 0; k < RowLength; k++, next++)
            {
                rows.Indices[next] = first + (k * gap) + random.Next(gap);
                sum -= rows.Values[next] = k < RowLength - 1 ? random.NextDouble() - 0.5 : sum;
            }
        }

        // The first row is then out of order, and alone in a column of its own.
        rows.Indices[0] = rows.Columns++;
        return rows;
    }
}
