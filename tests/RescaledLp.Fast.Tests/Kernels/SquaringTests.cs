using RescaledLp.Fast.Families;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Grams;
using RescaledLp.Fast.Kernels.Lanes;
using static RescaledLp.Fast.Tests.Kernels.AtEveryWidthAttribute;

namespace RescaledLp.Fast.Tests.Kernels;

public sealed class SquaringTests : KernelFixture
{
    [Theory]
    [AtEveryWidth]
    public void Both_triangles_of_the_square_match_the_naive_product(int bits) =>
        Pick(bits, Squares<Lanes128>, Squares<Lanes256>, Squares<Lanes512>)();

    [Theory]
    [AtEveryWidth]
    public void Entries_that_would_turn_denormal_in_the_next_square_become_zero(int bits) =>
        Pick(bits, Flushes<Lanes128>, Flushes<Lanes256>, Flushes<Lanes512>)();

    private void Squares<V>()
        where V : unmanaged, ILanes<V>
    {
        foreach (int n in Orders.Append(131))
        {
            double[,] power = DrawDefinite(n), expected = new double[n, n];
            NaiveKernels.Gram(power, [.. Enumerable.Repeat(1.0, n)], expected);
            PaddedMatrix<V> square = Matrix<V>(n, n);
            Squaring<V>.Square(Pack<V>(power), square, new Budget());
            for (int j = 0; j < square.Stride; j++)
            {
                for (int i = 0; i <= j; i++)
                {
                    AssertClose(j < n ? expected[i, j] : 0, square[i, j], SumError(n, 9));
                    Assert.Equal(square[i, j], square[j, i]);
                }
            }
        }
    }

    private void Flushes<V>()
        where V : unmanaged, ILanes<V>
    {
        PaddedMatrix<V> square = Matrix<V>(2, 2);
        Squaring<V>.Square(Pack<V>(new[,] { { 0.5, 0 }, { 0, 1e-80 } }), square, new Budget());
        Assert.Equal((0.25, 0), (square[0, 0], square[1, 1]));
    }
}
