using RescaledLp.Fast.Families;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Exact;
using RescaledLp.Fast.Kernels.Factors;
using RescaledLp.Fast.Kernels.Lanes;
using RescaledLp.Fast.Kernels.Panels;
using static RescaledLp.Fast.Tests.Kernels.AtEveryWidthAttribute;

namespace RescaledLp.Fast.Tests.Kernels.Panels;

/// <summary>The kernels under the dense basis, against plain loops.</summary>
public sealed class BasisKernelTests : KernelFixture
{
    [Theory]
    [AtEveryWidth]
    public void An_LU_solves_both_ways_with_a_residual_of_rounding(int bits) => Pick(bits, Solves<Lanes128>, Solves<Lanes256>, Solves<Lanes512>)();

    [Theory]
    [AtEveryWidth]
    public void An_inverse_follows_each_replaced_row_and_gives_its_columns_lengths(int bits) => Pick(bits, Follows<Lanes128>, Follows<Lanes256>, Follows<Lanes512>)();

    [Theory]
    [AtEveryWidth]
    public void Panels_multiply_both_ways_like_the_matrix_they_were_loaded_from(int bits) => Pick(bits, Multiplies<Lanes128>, Multiplies<Lanes256>, Multiplies<Lanes512>)();

    [Theory]
    [AtEveryWidth]
    public void A_change_is_found_wherever_it_is(int bits) => Pick(bits, Compares<Lanes128>, Compares<Lanes256>, Compares<Lanes512>)();

    [Theory]
    [AtEveryWidth]
    public void A_residual_keeps_the_digits_that_cancel_in_a_plain_sum(int bits) => Pick(bits, Cancels<Lanes128>, Cancels<Lanes256>, Cancels<Lanes512>)();

    private static double Dot(int length, Func<int, double> term) => Enumerable.Range(0, length).Sum(term);

    private void Solves<V>()
        where V : unmanaged, ILanes<V>
    {
        foreach (int n in Orders)
        {
            (double[,] matrix, double[] side) = (Draw(n, n), Draw(n));
            (PaddedMatrix<V> factor, Block<V> x, Block<V> y) = (Pack<V>(matrix), Pack<V>(side), Pack<V>(side));
            (Workspace workspace, IndexBlock swaps) = Carved(space => space.Indices(n));
            Assert.True(DenseLu<V>.TryFactor(factor, swaps, new Budget()));
            DenseLu<V>.Solve(factor, swaps, x);
            DenseLu<V>.SolveTransposed(factor, swaps, y);
            Assert.All(side, (b, k) => AssertClose(b, Dot(n, j => matrix[k, j] * x[j]), SumError(3 * n, Dot(n, j => Math.Abs(x[j])))));
            Assert.All(side, (b, k) => AssertClose(b, Dot(n, i => y[i] * matrix[i, k]), SumError(3 * n, Dot(n, i => Math.Abs(y[i])))));
            Assert.False(DenseLu<V>.TryFactor(Pack<V>(new double[n, n]), swaps, new Budget()));
            GC.KeepAlive(workspace);
        }
    }

    private void Follows<V>()
        where V : unmanaged, ILanes<V>
    {
        foreach (int n in Orders)
        {
            double[,] matrix = DrawDefinite(n);
            (PaddedMatrix<V> rows, PaddedMatrix<V> inverse) = (Pack<V>(matrix), Pack<V>(new double[n, n]));
            (Block<V> line, Block<V> scratch, Block<V> squares) = (Vector<V>(n), Vector<V>(n), Vector<V>(n));
            inverse.SetDiagonal(1);
            for (int k = 0; k < n; k++)
            {
                SquareInverse<V>.Combine(inverse, ref rows[k, 0], 1, -1, line);
                SquareInverse<V>.Replace(inverse, k, line, -line[k], scratch, squares);
            }

            for (int k = 0; k < n * n; k++)
            {
                AssertClose(k / n == k % n ? 1 : 0, Dot(n, j => matrix[k / n, j] * inverse[j, k % n]), SumError(n, 3));
            }

            Assert.All(Enumerable.Range(0, n), j => AssertClose(Dot(n, i => inverse[i, j] * inverse[i, j]), squares[j], SumError(n, 1)));
        }
    }

    private void Multiplies<V>()
        where V : unmanaged, ILanes<V>
    {
        foreach ((int m, int n) in Shapes)
        {
            bool transposed = (m + n) % 3 == 0;
            (double[,] source, double[] x, double[] y) = (transposed ? Draw(n, m) : Draw(m, n), Draw(n), Draw(m));
            double Entry(int i, int j) => transposed ? source[j, i] : source[i, j];
            (Workspace workspace, PanelMatrix<V> panels) = Carved(space => new PanelMatrix<V>(space, m, n));
            (Block<V> once, Block<V> twice, Block<V> sum) = (Vector<V>(m), Vector<V>(m), Vector<V>(n));
            panels.Load(Strided(source, 3), transposed, 0, m);
            panels.Times<Two>(0, m, Pack<V>(x), once, Pack<V>([.. x.Select(v => 2 * v)]), twice);
            panels.Combine(Pack<V>(y), sum, Vector<V>(V.Count * sum.Length));
            Assert.All(y, (_, i) => AssertClose(Dot(n, j => Entry(i, j) * x[j]), once[i], SumError(n, n)));
            Assert.All(y, (_, i) => Assert.Equal(2 * once[i], twice[i]));
            Assert.All(x, (_, j) => AssertClose(Dot(m, i => y[i] * Entry(i, j)), sum[j], SumError(m, m)));
            GC.KeepAlive(workspace);
        }
    }

    private void Compares<V>()
        where V : unmanaged, ILanes<V>
    {
        double[] values = Draw(75);
        Assert.Equal(values.Length, RowComparison<V>.FirstDifference(values, values, 3));
        for (int k = 1; k < values.Length; k++)
        {
            foreach (double changed in new[] { Math.BitIncrement(values[k]), Math.BitDecrement(values[k]), double.NaN, double.NegativeInfinity })
            {
                Assert.Equal(k, RowComparison<V>.FirstDifference([7, .. values[1..k], changed, .. values[(k + 1)..]], values, 1));
            }
        }
    }

    private void Cancels<V>()
        where V : unmanaged, ILanes<V>
    {
        foreach (int n in Orders)
        {
            (double[,] row, double[] x) = (Draw(1, n), Draw(n));
            double plain = Dot(n, j => row[0, j] * x[j]), allowed = SumError(n, n) * SumError(n, 8);
            Dyadic exact = Dyadic.Dot(MatrixView.Flatten(row), x) - plain;
            foreach (double residual in new[] { ExactRows<V>.Residual(row, 0, Pack<V>(x), plain), ExactRows<V>.Residual(SparseRows.Of(row).View, 0, Pack<V>(x), plain) })
            {
                Assert.Equal((1, -1), ((exact - residual + allowed).Sign, (exact - residual - allowed).Sign));
            }
        }
    }

    private static (Workspace Workspace, T Block) Carved<T>(Func<Workspace, T> carve)
    {
        var workspace = new Workspace();
        carve(workspace);
        workspace.Allocate();
        return (workspace, carve(workspace));
    }
}
