using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Lanes;
using RescaledLp.Fast.Kernels.Products;
using static RescaledLp.Fast.Tests.Kernels.AtEveryWidthAttribute;

namespace RescaledLp.Fast.Tests.Kernels;

public sealed class TranspositionTests : KernelFixture
{
    [Theory]
    [AtEveryWidth]
    public void Columns_of_a_strided_matrix_become_rows(int bits) =>
        Pick(bits, Transposes<Lanes128>, Transposes<Lanes256>, Transposes<Lanes512>)();

    private void Transposes<V>()
        where V : unmanaged, ILanes<V>
    {
        foreach (var (m, n) in Shapes)
        {
            (double[,] source, PaddedMatrix<V> target) = (Draw(m, n), Matrix<V>(n, m));
            Transposition<V>.Run(Strided(source, m % 4), target, 0, target.PaddedRows);
            for (int k = 0; k < m * n; k++)
            {
                Assert.Equal(source[k / n, k % n], target[k % n, k / n]);
            }
        }
    }
}
