using RescaledLp.Fast.Families;
using RescaledLp.Fast.Kernels;
using static RescaledLp.Fast.Tests.Kernels.AtEveryWidthAttribute;

namespace RescaledLp.Fast.Tests.Kernels;

public sealed class GramTests : KernelFixture
{
    [Theory]
    [AtEveryWidth]
    public void The_matrix_and_the_sum_over_the_weighted_rows_are_added_to_what_was_there(int bits) =>
        Pick(bits, Adds<Lanes128>, Adds<Lanes256>, Adds<Lanes512>)();

    private void Adds<V>()
        where V : unmanaged, ILanes<V>
    {
        foreach (var (m, n) in Shapes)
        {
            double[,] rows = Draw(m, n), before = Draw(n, n), expected = new double[n, n];
            double[] weights = [.. Draw(m).Select(weight => weight < -0.8 ? 0 : Math.Abs(weight))], expectedSum = new double[n];
            NaiveKernels.Gram(rows, weights, expected);
            NaiveKernels.Combine(rows, weights, expectedSum);

            var chosen = new int[m];
            (PaddedMatrix<V> gram, Block<V> sum) = (Pack<V>(before), Pack<V>(new double[n]));
            int count = Gram<V>.Choose(weights, chosen);
            Gram<V>.Add(Pack<V>(rows), weights, chosen.AsSpan(0, count), gram, sum, Vector<V>(Gram<V>.PanelLength(n)));

            Assert.Equal(weights.Count(weight => weight > 0), count);
            for (int j = 0; j < gram.Stride; j++)
            {
                AssertClose(j < n ? expectedSum[j] : 0, sum[j], SumError(m, weights.Sum()));
                for (int i = 0; i <= j; i++)
                {
                    AssertClose(j < n ? before[i, j] + expected[i, j] : 0, gram[i, j], SumError(m, 1 + weights.Sum()));
                }
            }
        }
    }
}
