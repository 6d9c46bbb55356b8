using RescaledLp.Fast.Families;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Lanes;
using static RescaledLp.Fast.Tests.Kernels.AtEveryWidthAttribute;

namespace RescaledLp.Fast.Tests.Kernels;

public sealed class SoftmaxTests : KernelFixture
{
    [Theory]
    [AtEveryWidth]
    public void Weights_and_potential_match_the_naive_ones_at_any_spread_and_offset(int bits) =>
        Pick(bits, Weighs<Lanes128>, Weighs<Lanes256>, Weighs<Lanes512>)();

    private void Weighs<V>()
        where V : unmanaged, ILanes<V>
    {
        foreach (var (spread, offset) in new[] { (0, 0), (1, 0), (50, -1e4), (1e3, 1e6), (1e200, 0.0) })
        {
            foreach (int m in Orders)
            {
                (double[] slack, double[] rate, double[] expected) = ([.. Draw(m).Select(value => offset + (spread * value))], Draw(m), new double[m]);

                // A step of a power of two is rounded the same way with and without FMA.
                double potential = NaiveKernels.Softmax([.. slack.Zip(rate, (start, change) => start + (2 * change))], expected);
                Block<V> weights = Vector<V>(m);
                double actual = Softmax<V>.WeightsAlong(Pack<V>(slack, Softmax<V>.Absent), Pack<V>(rate), 2, weights);

                AssertClose(potential, actual, SumError(m, 1 + Math.Abs(potential)));
                for (int i = 0; i < weights.Length; i++)
                {
                    // Weights below e^−200 may be flushed to zero.
                    AssertClose(i < m ? expected[i] : 0, weights[i], i < m ? SumError(m + 4, expected[i]) + Math.Exp(-200) : 0);
                    Assert.False(double.IsSubnormal(weights[i]));
                }
            }
        }
    }
}
