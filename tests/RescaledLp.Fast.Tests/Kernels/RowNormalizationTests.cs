using RescaledLp.Fast.Families;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Lanes;
using RescaledLp.Fast.Kernels.Scaling;
using static RescaledLp.Fast.Tests.Kernels.AtEveryWidthAttribute;

namespace RescaledLp.Fast.Tests.Kernels;

public sealed class RowNormalizationTests : KernelFixture
{
    [Theory]
    [AtEveryWidth]
    public void Strided_rows_of_any_size_get_unit_length_and_zero_padding(int bits) =>
        Pick(bits, Normalizes<Lanes128>, Normalizes<Lanes256>, Normalizes<Lanes512>)();

    private void Normalizes<V>()
        where V : unmanaged, ILanes<V>
    {
        foreach (var (m, n) in Shapes)
        {
            double[,] rows = Draw(m, n), expected = new double[m, n];
            double[] columnScale = [.. Draw(n).Select(value => 2 + value)];
            NaiveKernels.NormalizeRows(rows, columnScale, expected);
            for (int k = 0; k < m * n; k++)
            {
                // The squares of every fifth row overflow, and those of every seventh underflow.
                rows[k / n, k % n] = Math.ScaleB(rows[k / n, k % n], k / n % 5 == 4 ? 900 : k / n % 7 == 6 ? -900 : 0);
            }

            (PaddedMatrix<V> target, Block<V> rowScale, Block<V> sizes) = (Matrix<V>(m, n), Vector<V>(m), Pack<V>(new double[n]));
            RowNormalization<V>.Run(Strided(rows, m % 4), Pack<V>(columnScale), target, 0, target.PaddedRows, rowScale, sizes);
            for (int j = 0; j < target.Stride; j++)
            {
                for (int i = 0; i < target.PaddedRows; i++)
                {
                    bool isPadding = i >= m || j >= n;
                    AssertClose(isPadding ? 0 : expected[i, j], target[i, j], isPadding ? 0 : SumError(n, 1));
                    AssertClose(isPadding ? 0 : rowScale[i] * rows[i, j] * columnScale[j], target[i, j], SumError(1, 1));
                }

                Assert.Equal(Enumerable.Range(0, m).Max(i => Math.Abs(target[i, j])), sizes[j]);
            }
        }
    }
}
