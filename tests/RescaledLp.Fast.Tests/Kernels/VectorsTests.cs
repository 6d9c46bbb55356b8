using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Lanes;
using static RescaledLp.Fast.Tests.Kernels.AtEveryWidthAttribute;

namespace RescaledLp.Fast.Tests.Kernels;

public sealed class VectorsTests : KernelFixture
{
    [Theory]
    [AtEveryWidth]
    public void Sums_and_products_match_the_naive_loops(int bits) =>
        Pick(bits, Computes<Lanes128>, Computes<Lanes256>, Computes<Lanes512>)();

    private void Computes<V>()
        where V : unmanaged, ILanes<V>
    {
        foreach (int n in Orders)
        {
            (double[] a, double[] b) = (Draw(n), Draw(n));
            (Block<V> left, Block<V> right, Block<V> result) = (Pack<V>(a), Pack<V>(b), Vector<V>(n));
            AssertClose(a.Zip(b, (p, q) => p * q).Sum(), Vectors<V>.Dot(left, right), SumError(n, n));
            AssertClose(a.Sum(), Vectors<V>.Sum(left), SumError(n, n));
            Assert.Equal(a.Max(Math.Abs), Vectors<V>.LargestSize(left));
            Vectors<V>.Multiply(left, right, result);
            Vectors<V>.AddScaled(2, left, result);
            Assert.Equal(a.Zip(b, (p, q) => (p * q) + (2 * p)), result.Span[..n].ToArray());
            foreach (double unit in new[] { 1e-250, 1, 1e250 })
            {
                Vectors<V>.Scale(unit, left, result);
                AssertClose(unit * Math.Sqrt(a.Sum(value => value * value)), Vectors<V>.Norm(result), SumError(n, unit * n));
            }

            Assert.True(Vectors<V>.AllFinite(left));
            left[n - 1] = n % 2 == 0 ? double.NaN : double.NegativeInfinity;
            Assert.False(Vectors<V>.AllFinite(left));
        }
    }
}
