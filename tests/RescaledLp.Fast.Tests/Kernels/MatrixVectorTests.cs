using RescaledLp.Fast.Families;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Lanes;
using RescaledLp.Fast.Kernels.Products;
using static RescaledLp.Fast.Tests.Kernels.AtEveryWidthAttribute;

namespace RescaledLp.Fast.Tests.Kernels;

public sealed class MatrixVectorTests : KernelFixture
{
    /// <summary>With no rows, and with halves that are large enough to be read in four streams.</summary>
    private static IEnumerable<(int M, int N)> AllShapes => Shapes.Concat([(0, 3), (1101, 33), (7, 4100)]);

    [Theory]
    [AtEveryWidth]
    public void Products_with_a_vector_match_the_naive_loop(int bits) =>
        Pick(bits, Multiplies<Lanes128>, Multiplies<Lanes256>, Multiplies<Lanes512>)();

    [Theory]
    [AtEveryWidth]
    public void Combinations_of_rows_match_the_naive_loop(int bits) =>
        Pick(bits, Combines<Lanes128>, Combines<Lanes256>, Combines<Lanes512>)();

    [Theory]
    [AtEveryWidth]
    public void Two_vectors_in_one_pass_give_what_each_gives_alone(int bits) =>
        Pick(bits, TakesTwo<Lanes128>, TakesTwo<Lanes256>, TakesTwo<Lanes512>)();

    private void Multiplies<V>()
        where V : unmanaged, ILanes<V>
    {
        foreach (var (m, n) in AllShapes)
        {
            (double[,] rows, double[] x, double[] expected) = (Draw(m, n), Draw(n), new double[m]);
            NaiveKernels.Times(rows, x, expected);
            (PaddedMatrix<V> matrix, Block<V> result) = (Pack<V>(rows), Vector<V>(m));
            int middle = (m / 2) & -4;
            MatrixVector<V>.Times<One>(matrix, middle, matrix.PaddedRows, Pack<V>(x), result);
            MatrixVector<V>.Times<One>(matrix, 0, middle, Pack<V>(x), result);
            for (int i = 0; i < result.Length; i++)
            {
                AssertClose(i < m ? expected[i] : 0, result[i], SumError(n, n));
            }
        }
    }

    private void Combines<V>()
        where V : unmanaged, ILanes<V>
    {
        foreach (((int m, int n), double least) in AllShapes.SelectMany(shape => new[] { (shape, -1.0), (shape, 0.7) }))
        {
            (double[,] rows, double[] weights, double[] expected) = (Draw(m, n), Array.ConvertAll(Draw(m), w => w < least ? 0 : w), new double[n]);
            NaiveKernels.Combine(rows, weights, expected);
            (PaddedMatrix<V> matrix, Block<V> sum) = (Pack<V>(rows), Pack<V>(new double[n]));
            int middle = (m / 2) & -4;
            MatrixVector<V>.Combine<One>(matrix, 0, middle, Pack<V>(weights), sum);
            MatrixVector<V>.Combine<One>(matrix, middle, matrix.PaddedRows, Pack<V>(weights), sum);
            for (int j = 0; j < sum.Length; j++)
            {
                AssertClose(j < n ? expected[j] : 0, sum[j], SumError(m, m));
            }
        }
    }

    private void TakesTwo<V>()
        where V : unmanaged, ILanes<V>
    {
        foreach (var (m, n) in AllShapes)
        {
            double[,] rows = Draw(m, n);
            PaddedMatrix<V> matrix = Pack<V>(rows);
            (int height, int width) = (matrix.PaddedRows, matrix.Stride);
            (double[] x, double[] weights, double[] byRow, double[] byColumn) = (Draw(2 * width), Draw(2 * height), new double[m], new double[n]);
            (Block<V> products, Block<V> sums) = (Vector<V>(2 * height), Pack<V>(new double[2 * width]));
            MatrixVector<V>.Times<Two>(matrix, 0, height, Pack<V>(x), products);
            MatrixVector<V>.Combine<Two>(matrix, 0, height, Pack<V>(weights), sums);
            for (int half = 0; half < 2; half++)
            {
                NaiveKernels.Times(rows, x[(half * width)..], byRow);
                NaiveKernels.Combine(rows, weights[(half * height)..], byColumn);
                Assert.All(byRow, (value, i) => AssertClose(value, products[(half * height) + i], SumError(n, n)));
                Assert.All(byColumn, (value, j) => AssertClose(value, sums[(half * width) + j], SumError(m, m)));
            }
        }
    }
}
