using RescaledLp.Fast.Families;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Lanes;
using RescaledLp.Fast.Kernels.Products;
using RescaledLp.Fast.Kernels.Sparse;

namespace RescaledLp.Fast.Tests.Kernels.Sparse;

public sealed class SparseProductsTests : KernelFixture
{
    private readonly Workspace workspace = new();

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(37, 5, 1)]
    [InlineData(6, 67, 1)]
    [InlineData(4001, 90, 2)]
    public void Plain_and_bounded_products_match_the_naive_loops(int m, int n, int threads)
    {
        (double[,] dense, double[] x, double[] weights) = (Draw(m, n), Draw(n), [.. Draw(m).Select(weight => weight > 0.5 ? 0 : weight)]);
        foreach (ref double entry in MatrixView.Flatten(dense))
        {
            entry = Math.Abs(entry) < 0.5 ? 0 : entry;
        }

        (double[] byRow, double[] byColumn) = (new double[m], new double[n]);
        NaiveKernels.Times(dense, x, byRow);
        NaiveKernels.Combine(dense, weights, byColumn);
        SparseMatrix owned = new(m, m * n);
        owned.Load(dense);
        Passes<Lanes128> passes = PassesFor(m, n, threads);

        (Block<Lanes128> plain, Block<Lanes128> values, Block<Lanes128> sizes) = (Vector<Lanes128>(m), Vector<Lanes128>(m), Vector<Lanes128>(m));
        passes.Times(owned, Pack<Lanes128>(x), plain);
        passes.BoundedTimes(owned.View, Pack<Lanes128>(x), values, sizes);
        for (int i = 0; i < m; i++)
        {
            AssertClose(byRow[i], plain[i], SumError(n, sizes[i]));
            AssertClose(byRow[i], values[i], SumError(n, sizes[i]));
            AssertClose(Enumerable.Range(0, n).Sum(j => Math.Abs(dense[i, j] * x[j])), sizes[i], SumError(n, n));
        }

        (plain, values, sizes) = (Vector<Lanes128>(n), Vector<Lanes128>(n), Vector<Lanes128>(n));
        passes.Combine(owned, Pack<Lanes128>(weights), plain);
        passes.BoundedCombine(owned.View, Pack<Lanes128>(weights), values, sizes);
        for (int j = 0; j < n; j++)
        {
            AssertClose(byColumn[j], plain[j], SumError(m, sizes[j]));
            AssertClose(byColumn[j], values[j], SumError(m, sizes[j]));
            AssertClose(Enumerable.Range(0, m).Sum(i => Math.Abs(weights[i] * dense[i, j])), sizes[j], SumError(m, m));
        }
    }

    [Fact]
    public void The_error_of_a_bounded_combination_does_not_grow_with_the_rows()
    {
        // A plain sum loses every one of the small terms.
        const int Rows = 1025;
        SparseRows rows = SparseRows.Of(Enumerable.Range(0, Rows).Select(i => new[] { (0, i == 0 ? 1 : Roundoff / 2) }), 1);
        (Block<Lanes128> sum, Block<Lanes128> sizes) = (Vector<Lanes128>(1), Vector<Lanes128>(1));
        PassesFor(Rows, 1, 1).BoundedCombine(rows.View, Pack<Lanes128>([.. Enumerable.Repeat(1.0, Rows)]), sum, sizes);

        AssertClose(1 + (512 * Roundoff), sum[0], BoundedProducts<Lanes128>.CombineError * sizes[0]);
    }

    [Fact]
    public void An_index_that_changes_after_the_view_was_made_reaches_no_other_memory()
    {
        static MatrixView Changed()
        {
            SparseRows rows = SparseRows.Of(new double[,] { { 0, 1 } });
            MatrixView view = rows.View;
            rows.Indices[0] = 2;
            return view;
        }

        Passes<Lanes128> passes = PassesFor(1, 2, 1);

        Assert.Throws<IndexOutOfRangeException>(() => passes.BoundedTimes(Changed(), Pack<Lanes128>([1, 1]), Vector<Lanes128>(1), Vector<Lanes128>(1)));
        Assert.Throws<IndexOutOfRangeException>(() => passes.BoundedCombine(Changed(), Pack<Lanes128>([1]), Vector<Lanes128>(2), Vector<Lanes128>(2)));
    }

    private Passes<Lanes128> PassesFor(int m, int n, int threads)
    {
        Passes<Lanes128> passes = new(threads, new Budget());
        passes.Carve(workspace, m, n, 0);
        workspace.Allocate();
        passes.Carve(workspace, m, n, 0);
        return passes;
    }
}
