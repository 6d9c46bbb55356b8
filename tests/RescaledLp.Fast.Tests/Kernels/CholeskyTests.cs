using RescaledLp.Fast.Families;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Factors;
using RescaledLp.Fast.Kernels.Lanes;
using static RescaledLp.Fast.Tests.Kernels.AtEveryWidthAttribute;

namespace RescaledLp.Fast.Tests.Kernels;

public sealed class CholeskyTests : KernelFixture
{
    [Theory]
    [AtEveryWidth]
    public void The_factor_matches_the_naive_one_and_holds_reciprocals_on_its_diagonal(int bits) =>
        Pick(bits, Factors<Lanes128>, Factors<Lanes256>, Factors<Lanes512>)();

    [Theory]
    [AtEveryWidth]
    public void A_pivot_that_is_not_positive_and_finite_is_reported_wherever_it_is(int bits) =>
        Pick(bits, Refuses<Lanes128>, Refuses<Lanes256>, Refuses<Lanes512>)();

    private void Factors<V>()
        where V : unmanaged, ILanes<V>
    {
        foreach (int n in Orders.Concat([160, 161, 197]))
        {
            double[,] definite = DrawDefinite(n), expected = new double[n, n];
            NaiveKernels.Cholesky(definite, expected);
            PaddedMatrix<V> factor = Pack<V>(definite);
            Assert.True(Cholesky<V>.TryFactor(factor, new Budget()));
            for (int i = 0; i < n; i++)
            {
                for (int j = i; j < n; j++)
                {
                    AssertClose(expected[i, j], j == i ? 1 / factor[i, i] : factor[i, j], SumError(n, 3));
                }
            }

            AssertClose(Enumerable.Range(0, n).Sum(i => Math.Log(expected[i, i])), Cholesky<V>.LogDeterminant(factor), SumError(n, 3 * n));
        }
    }

    private void Refuses<V>()
        where V : unmanaged, ILanes<V>
    {
        const int Order = 13;
        foreach (double entry in new[] { 0, -1, double.NaN, double.PositiveInfinity })
        {
            for (int i = 0; i < Order; i++)
            {
                PaddedMatrix<V> matrix = Pack<V>(DrawDefinite(Order));
                matrix[i, i] = entry;
                Assert.False(Cholesky<V>.TryFactor(matrix, new Budget()), $"{entry} passed at {i}.");
            }
        }
    }
}
