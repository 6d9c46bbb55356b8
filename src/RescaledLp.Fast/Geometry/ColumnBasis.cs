using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Proofs.Geometry;

namespace RescaledLp.Fast.Geometry;

/// <summary>
/// Picks independent columns that span the rest, by Gram–Schmidt with pivoting. Left in, a dependent column would turn into
/// magnified rounding noise when coordinates change. A tall matrix is first mixed down to a few more rows than it has columns,
/// with seeded weights. A wrong pick can stop a solve but cannot pass a proof, which is checked on all columns.
/// </summary>
internal sealed class ColumnBasis<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>A column is dependent when less than this share of it is left: above rounding, and below a certificate's tolerance.</summary>
    private const double Dependent = 1e-13;

    /// <summary>The first column with this share of the largest remainder is taken, so that of two equal columns the later is dropped.</summary>
    private const double PivotShare = 0.25;

    /// <summary>Each row goes into this many mixed rows, so that two rare rows do not hide each other.</summary>
    private const int Copies = 4;

    /// <summary>Bounds the length, and so the rounding error, of the sums in a mixed row.</summary>
    private const int MostRowsMixed = 256;

    /// <summary>A wide table's first columns serve alone if as many as there are rows keep this share. All others then depend on them.</summary>
    private const double ClearlyIndependent = 1e-4;

    private readonly int columnCount;
    private readonly List<int> columns = [];
    private readonly List<double[]> triangle = [];
    private PaddedMatrix<V> rest;
    private Block<V> squares, firstSquares;

    public ColumnBasis(GeometryRun run, SignedRows rows, RowScaling<V> scaling)
    {
        columnCount = rows.Columns;
        long window = (2L * rows.Rows) + 32;
        if (rows.IsLabelled && 2 * window <= columnCount)
        {
            Pick(run, rows, scaling, (int)window, ClearlyIndependent);
        }

        if (columns.Count < rows.Rows || rows.Rows == 0)
        {
            Pick(run, rows, scaling, columnCount, Dependent);
        }
    }

    /// <summary>The independent columns, with the nearly dependent ones last.</summary>
    public IReadOnlyList<int> Columns => columns;

    /// <summary>The multiply-adds of mixing the rows and eliminating.</summary>
    public static double Work(SignedRows rows) => rows.Columns * ((2.0 * Copies * rows.Rows) + ((double)Height(rows) * Math.Min(rows.Rows, rows.Columns)));

    public int[] DependentColumns() => [.. Enumerable.Range(0, columnCount).Except(columns)];

    /// <summary>Writes the combination of scaled columns that cancels a dependent one. The rows are not labelled.</summary>
    public void NullVector(int dependent, Span<double> x)
    {
        x.Clear();
        x[dependent] = 1;
        for (int k = columns.Count - 1; k >= 0; k--)
        {
            x[columns[k]] = -Vectors<V>.Dot(triangle[k], x);
        }
    }

    private static int Height(SignedRows rows) => Math.Min(rows.Rows, Math.Max(rows.Columns + (rows.Columns / 4) + 32, rows.Rows / MostRowsMixed));

    /// <summary>Picks among so many columns: the first ones, and the last.</summary>
    private void Pick(GeometryRun run, SignedRows rows, RowScaling<V> scaling, int width, double leastShare)
    {
        int height = Height(rows);
        columns.Clear();
        triangle.Clear();
        run.Allocate(workspace => (rest, squares, firstSquares) = (workspace.Matrix<V>(height, width), workspace.Vector<V>(width), workspace.Vector<V>(width)));
        Mix(rows, scaling, run.Budget);
        Subtract(0, new double[rest.Stride]);
        squares.Span.CopyTo(firstSquares);
        while (columns.Count < height && !run.Budget.Interrupted() && NextPivot(leastShare) is int pivot and >= 0)
        {
            Eliminate(pivot);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Mix(SignedRows rows, RowScaling<V> scaling, Budget budget)
    {
        Random random = new(1);
        for (int i = 0; i < rows.Rows && budget.KeepGoing(i); i++)
        {
            Block<V> row = scaling.Row(rows, i);
            row[rest.Columns - 1] = row[columnCount - 1];
            row.Span[rest.Columns..].Clear();
            row = row.Slice(0, rest.Stride);
            Vectors<V>.AddScaled(1, row, rest.Row(i % rest.Rows));
            for (int copy = 1; copy < Copies && rest.Rows < rows.Rows; copy++)
            {
                Vectors<V>.AddScaled((2 * random.NextDouble()) - 1, row, rest.Row(random.Next(rest.Rows)));
            }
        }
    }

    /// <summary>The next column to keep, or −1. The last column, which is the constant term, has the first turn.</summary>
    private int NextPivot(double leastShare)
    {
        int n = rest.Columns;
        double Left(int j) => squares[j] > 0 ? Math.Sqrt(squares[j] / firstSquares[j]) : 0;
        double largest = Enumerable.Range(0, n).Max(Left);
        return largest > leastShare ? Enumerable.Range(0, n - 1).Prepend(n - 1).First(j => Left(j) >= PivotShare * largest) : -1;
    }

    [MethodImpl(Jit.Hot)]
    private void Eliminate(int pivot)
    {
        double[] shares = new double[rest.Stride];
        for (int i = 0; i < rest.Rows; i++)
        {
            Vectors<V>.AddScaled(rest[i, pivot] / squares[pivot], rest.Row(i), shares);
        }

        shares[pivot] = 1;
        Subtract(pivot, shares);
        columns.Add(pivot == rest.Columns - 1 ? columnCount - 1 : pivot);
        triangle.Add(shares);
    }

    /// <summary>Takes its share of the pivot column from each column, and measures what is left.</summary>
    [MethodImpl(Jit.Hot)]
    private void Subtract(int pivot, double[] shares)
    {
        Vectors<V>.Fill(squares, 0);
        for (int i = 0; i < rest.Rows; i++)
        {
            Block<V> row = rest.Row(i);
            Vectors<V>.AddScaled(-row[pivot], shares, row);
            for (int j = 0; j < row.Length; j += V.Count)
            {
                squares.At(j) = V.MultiplyAdd(row.At(j), row.At(j), squares.At(j));
            }
        }
    }
}
