using RescaledLp.Fast.Families;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Lanes;
using RescaledLp.Fast.Kernels.Products;
using static RescaledLp.Fast.Tests.Kernels.AtEveryWidthAttribute;

namespace RescaledLp.Fast.Tests.Kernels;

public sealed class BoundedProductsTests : KernelFixture
{
    [Theory]
    [AtEveryWidth]
    public void Products_and_combinations_of_strided_rows_match_the_naive_loops_with_their_sizes(int bits) =>
        Pick(bits, Bounds<Lanes128>, Bounds<Lanes256>, Bounds<Lanes512>)();

    private void Bounds<V>()
        where V : unmanaged, ILanes<V>
    {
        foreach (var (m, n) in Shapes)
        {
            (double[,] rows, double[] x, double[] weights) = (Draw(m, n), Draw(n), [.. Draw(m).Select(Math.Abs)]);
            (double[] byRow, double[] byColumn) = (new double[m], new double[n]);
            NaiveKernels.Times(rows, x, byRow);
            NaiveKernels.Combine(rows, weights, byColumn);

            int width = Block<V>.Pad(n);
            (Block<V> values, Block<V> sizes, Block<V> totals) = (Vector<V>(m), Vector<V>(m), Pack<V>(new double[3 * width]));
            BoundedProducts<V>.Times(Strided(rows, m % 4), 0, values.Length, Pack<V>(x), values, sizes);
            BoundedProducts<V>.Combine(Strided(rows, m % 4), 0, values.Length, Pack<V>(weights), totals);
            for (int i = 0; i < m; i++)
            {
                AssertClose(byRow[i], values[i], SumError(n, sizes[i]));
                AssertClose(Enumerable.Range(0, n).Sum(j => Math.Abs(rows[i, j] * x[j])), sizes[i], SumError(n, n));
            }

            for (int j = 0; j < n; j++)
            {
                AssertClose(byColumn[j], totals[j] + totals[width + j], SumError(m, m));
                AssertClose(Enumerable.Range(0, m).Sum(i => Math.Abs(weights[i] * rows[i, j])), totals[(2 * width) + j], SumError(m, m));
            }
        }
    }
}
