using RescaledLp.Fast.Families;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Factors;
using RescaledLp.Fast.Kernels.Lanes;
using static RescaledLp.Fast.Tests.Kernels.AtEveryWidthAttribute;

namespace RescaledLp.Fast.Tests.Kernels;

public sealed class TriangularTests : KernelFixture
{
    [Theory]
    [AtEveryWidth]
    public void Solves_match_naive_substitution(int bits) =>
        Pick(bits, Solves<Lanes128>, Solves<Lanes256>, Solves<Lanes512>)();

    [Theory]
    [AtEveryWidth]
    public void The_factor_times_its_inverse_is_the_identity(int bits) =>
        Pick(bits, Inverts<Lanes128>, Inverts<Lanes256>, Inverts<Lanes512>)();

    private void Solves<V>()
        where V : unmanaged, ILanes<V>
    {
        foreach (int n in Orders)
        {
            double[,] definite = DrawDefinite(n), naiveFactor = new double[n, n];
            (double[] b, double[] expected) = (Draw(n), new double[n]);
            NaiveKernels.Cholesky(definite, naiveFactor);
            NaiveKernels.Solve(naiveFactor, b, expected);

            (PaddedMatrix<V> factor, Block<V> atOnce, Block<V> inTurn) = (Pack<V>(definite), Pack<V>(b), Pack<V>(b));
            Assert.True(Cholesky<V>.TryFactor(factor, new Budget()));
            Triangular<V>.SolveBoth(factor, atOnce);
            Triangular<V>.SolveTransposed(factor, inTurn);
            Triangular<V>.Solve(factor, inTurn);
            for (int i = 0; i < atOnce.Length; i++)
            {
                // A factorisation and two substitutions, with a condition number of at most 3.
                AssertClose(i < n ? expected[i] : 0, atOnce[i], SumError(3 * n, 3));
                AssertClose(i < n ? expected[i] : 0, inTurn[i], SumError(3 * n, 3));
            }
        }
    }

    private void Inverts<V>()
        where V : unmanaged, ILanes<V>
    {
        foreach (int n in Orders)
        {
            double[,] definite = DrawDefinite(n), naiveFactor = new double[n, n];
            NaiveKernels.Cholesky(definite, naiveFactor);
            (PaddedMatrix<V> factor, PaddedMatrix<V> inverse, PaddedMatrix<V> product) = (Pack<V>(definite), Matrix<V>(n, n), Pack<V>(naiveFactor));
            Assert.True(Cholesky<V>.TryFactor(factor, new Budget()));
            Triangular<V>.Invert(factor, inverse, new Budget());
            Triangular<V>.MultiplyRows(product, 0, product.PaddedRows, inverse);
            for (int k = 0; k < n * n; k++)
            {
                AssertClose(k / n == k % n ? 1 : 0, product[k / n, k % n], SumError(3 * n, 3));
            }
        }
    }
}
