using RescaledLp.Fast.Families;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Grams;
using RescaledLp.Fast.Kernels.Lanes;
using static RescaledLp.Fast.Tests.Kernels.AtEveryWidthAttribute;

namespace RescaledLp.Fast.Tests.Kernels;

public sealed class SparseGramTests : KernelFixture
{
    [Theory]
    [AtEveryWidth]
    public void Sparse_rows_are_added_and_dense_ones_are_left_in_order(int bits) =>
        Pick(bits, Splits<Lanes128>, Splits<Lanes256>, Splits<Lanes512>)();

    [Theory]
    [AtEveryWidth]
    public void A_pass_adds_every_row_once_wherever_the_dense_ones_are(int bits) =>
        Pick(bits, AddsAll<Lanes128>, AddsAll<Lanes256>, AddsAll<Lanes512>)();

    private static void AssertGram<V>(double[,] rows, double[] weights, PaddedMatrix<V> gram)
        where V : unmanaged, ILanes<V>
    {
        var expected = new double[gram.Rows, gram.Rows];
        NaiveKernels.Gram(rows, weights, expected);
        for (int j = 0; j < gram.Stride; j++)
        {
            for (int i = 0; i <= j; i++)
            {
                AssertClose(j < gram.Rows ? expected[i, j] : 0, gram[i, j], SumError(weights.Length, weights.Sum()));
            }
        }
    }

    private void Splits<V>()
        where V : unmanaged, ILanes<V>
    {
        foreach (int n in new[] { 48, 49, 67 })
        {
            static bool IsDense(int row) => row % 5 == 1;
            double[,] rows = DrawMixed(90, n, IsDense);
            double[] weights = [.. Draw(90).Select(Math.Abs)];
            int[] chosen = [.. Enumerable.Range(0, 90)];
            PaddedMatrix<V> gram = Pack<V>(new double[n, n]);

            int left = SparseGram<V>.Add(Pack<V>(rows), weights, chosen, gram, Vector<V>(n), new Budget());

            Assert.Equal(Enumerable.Range(0, 90).Where(IsDense), chosen[^left..]);
            AssertGram(rows, [.. weights.Select((weight, row) => IsDense(row) ? 0 : weight)], gram);
        }
    }

    private void AddsAll<V>()
        where V : unmanaged, ILanes<V>
    {
        const int Rows = 1600, Columns = 67;
        Func<int, bool>[] patterns = [row => false, row => row < 20, row => row >= 20, row => row % 3 == 0];
        foreach (var (isDense, threads) in patterns.Zip([1, 1, 2, 2]))
        {
            var (passes, workspace) = (new Passes<V>(threads, new Budget()), new Workspace());
            passes.Carve(workspace, Rows, Columns, Columns);
            workspace.Allocate();
            passes.Carve(workspace, Rows, Columns, Columns);
            double[,] rows = DrawMixed(Rows, Columns, isDense);
            double[] weights = [.. Draw(Rows).Select(weight => weight < -0.8 ? 0 : Math.Abs(weight))];
            PaddedMatrix<V> gram = Pack<V>(new double[Columns, Columns]);

            passes.AddGram(Pack<V>(rows), Pack<V>(weights), gram);

            AssertGram(rows, weights, gram);
            GC.KeepAlive(workspace);
        }
    }

    /// <summary>Rows that are not dense have up to six nonzeros, and some have none.</summary>
    private double[,] DrawMixed(int m, int n, Func<int, bool> isDense)
    {
        double[,] rows = Draw(m, n);
        for (int i = 0; i < m; i++)
        {
            double[] keys = Draw(n);
            foreach (int j in Enumerable.Range(0, n).OrderBy(j => keys[j]).Skip(isDense(i) ? n : i % 7))
            {
                rows[i, j] = 0;
            }
        }

        return rows;
    }
}
