using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Tests.Kernels;

/// <summary>
/// Seeded inputs and guarded buffers for a kernel's tests. Every buffer starts as NaN and lies between guards of NaN, so a stray
/// read spoils the result, and a stray write fails the test when it ends.
/// </summary>
public abstract class KernelFixture : IDisposable
{
    /// <summary>The largest relative error of one rounding.</summary>
    protected const double Roundoff = 1.0 / (1L << 53);

    private const int GuardLength = 16;

    // A payload that arithmetic on ordinary numbers never gives.
    private static readonly double Guard = BitConverter.Int64BitsToDouble(0x7FF8_0000_0BAD_F00D);

    private readonly Random random = new(1);
    private readonly List<Workspace> workspaces = [];
    private readonly List<Func<double[]>> guards = [];

    /// <summary>Orders on both sides of every vector width and tile width.</summary>
    protected static int[] Orders => [1, 2, 3, 4, 5, 7, 8, 9, 12, 13, 16, 17, 23, 24, 25, 31, 33, 41, 49, 67];

    /// <summary>Every order with few rows and with many, past the depth of a Gram panel.</summary>
    protected static IEnumerable<(int M, int N)> Shapes =>
        Orders.Zip(Orders.Reverse()).Concat([(1, 1), (63, 8), (64, 9), (65, 3), (127, 5), (128, 16), (129, 25), (261, 50), (500, 33)]);

    public void Dispose()
    {
        long intact = BitConverter.DoubleToInt64Bits(Guard);
        Assert.DoesNotContain(guards.SelectMany(guard => guard()), value => BitConverter.DoubleToInt64Bits(value) != intact);
        GC.KeepAlive(workspaces);
        GC.SuppressFinalize(this);
    }

    /// <summary>Twice the classical bound on a sum of products whose sizes add up to <paramref name="size"/>, as both sides round.</summary>
    protected static double SumError(int terms, double size) => 2 * (terms + 4) * Roundoff * size;

    protected static void AssertClose(double expected, double actual, double tolerance) =>
        Assert.InRange(Math.Abs(actual - expected), 0, tolerance);

    /// <summary>Numbers between −1 and 1.</summary>
    protected double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => (2 * random.NextDouble()) - 1)];

    protected double[,] Draw(int m, int n)
    {
        var matrix = new double[m, n];
        Draw(m * n).CopyTo(MatrixView.Flatten(matrix));
        return matrix;
    }

    /// <summary>A symmetric matrix with eigenvalues between 1 and 3, so that errors in its factor are of the size of roundings.</summary>
    protected double[,] DrawDefinite(int n)
    {
        double[,] matrix = Draw(n, n);
        for (int i = 0; i < n; i++)
        {
            matrix[i, i] = 2;
            for (int j = 0; j < i; j++)
            {
                matrix[i, j] = matrix[j, i] /= n;
            }
        }

        return matrix;
    }

    /// <summary>The matrix as a caller might hold it, with NaN in the gaps between its rows.</summary>
    protected static MatrixView Strided(double[,] matrix, int gap)
    {
        (int m, int n) = (matrix.GetLength(0), matrix.GetLength(1));
        int stride = n + gap;
        double Entry(int k) => k / stride < m && k % stride < n ? matrix[k / stride, k % stride] : Guard;
        double[] values = [.. Enumerable.Range(0, (m * stride) + GuardLength).Select(Entry)];
        return new(values.AsSpan(0, ((m - 1) * stride) + n), m, n, stride);
    }

    private protected Block<V> Vector<V>(int length)
        where V : unmanaged, ILanes<V> => Guarded<V, Block<V>>(workspace => workspace.Vector<V>(length), block => block);

    private protected PaddedMatrix<V> Matrix<V>(int m, int n)
        where V : unmanaged, ILanes<V> => Guarded<V, PaddedMatrix<V>>(workspace => workspace.Matrix<V>(m, n), matrix => matrix.Entries);

    private protected Block<V> Pack<V>(double[] values, double padding = 0)
        where V : unmanaged, ILanes<V>
    {
        Block<V> block = Vector<V>(values.Length);
        block.Span.Fill(padding);
        values.CopyTo(block.Span);
        return block;
    }

    private protected PaddedMatrix<V> Pack<V>(double[,] values)
        where V : unmanaged, ILanes<V>
    {
        PaddedMatrix<V> matrix = Matrix<V>(values.GetLength(0), values.GetLength(1));
        matrix.Entries.Span.Clear();
        for (int i = 0; i < matrix.Rows; i++)
        {
            new MatrixView(values).Row(i).CopyTo(matrix.Row(i));
        }

        return matrix;
    }

    private T Guarded<V, T>(Func<Workspace, T> carve, Func<T, Block<V>> entries)
        where V : unmanaged, ILanes<V>
    {
        var workspace = new Workspace();
        int length = entries(carve(workspace)).Length;
        workspace.Vector<V>(2 * GuardLength);
        int total = (int)workspace.Position;
        workspace.Allocate();
        Block<V> all = workspace.Vector<V>(total);
        all.Span.Fill(Guard);
        workspace.Rewind(GuardLength);
        workspaces.Add(workspace);
        guards.Add(() => [.. all.Span[..GuardLength], .. all.Span[(GuardLength + length)..]]);
        return carve(workspace);
    }
}
