using RescaledLp.Fast.Families;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Grams;
using RescaledLp.Fast.Kernels.Lanes;
using static RescaledLp.Fast.Tests.Kernels.AtEveryWidthAttribute;

namespace RescaledLp.Fast.Tests.Kernels;

public sealed class GramTests : KernelFixture
{
    [Theory]
    [AtEveryWidth]
    public void The_matrix_of_the_weighted_rows_is_added_to_what_was_there(int bits) =>
        Pick(bits, Adds<Lanes128>, Adds<Lanes256>, Adds<Lanes512>)();

    private void Adds<V>()
        where V : unmanaged, ILanes<V>
    {
        foreach (var (m, n) in Shapes)
        {
            double[,] rows = Draw(m, n), before = Draw(n, n), expected = new double[n, n];
            double[] weights = [.. Draw(m).Select(weight => weight < -0.8 ? 0 : Math.Abs(weight))];
            NaiveKernels.Gram(rows, weights, expected);

            var chosen = new int[m];
            PaddedMatrix<V> gram = Pack<V>(before);
            int count = Gram<V>.Choose(weights, chosen);
            Gram<V>.Add(Pack<V>(rows), weights, chosen.AsSpan(0, count), gram, Vector<V>(Gram<V>.PanelLength(n)));

            Assert.Equal(weights.Count(weight => weight > 0), count);
            for (int j = 0; j < gram.Stride; j++)
            {
                for (int i = 0; i <= j; i++)
                {
                    AssertClose(j < n ? before[i, j] + expected[i, j] : 0, gram[i, j], SumError(m, 1 + weights.Sum()));
                }
            }
        }
    }
}
