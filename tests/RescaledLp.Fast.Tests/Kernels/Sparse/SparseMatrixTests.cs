using RescaledLp.Fast.Kernels.Sparse;

namespace RescaledLp.Fast.Tests.Kernels.Sparse;

public sealed class SparseMatrixTests
{
    [Fact]
    public void Loading_keeps_the_order_and_drops_zeros_whatever_was_there_before()
    {
        SparseMatrix matrix = new(4, 6);
        matrix.Load(new double[,] { { 1, 0, 2 }, { 0, 0, 0 }, { 3, 4, 5 } });
        AssertHolds(matrix, [0, 2, 2, 5], [0, 2, 0, 1, 2], [1, 2, 3, 4, 5]);

        matrix.Load(new MatrixView([0, 0, 3], [3, 1, 0], [6, 0, 7], 4));
        AssertHolds(matrix, [0, 0, 2], [3, 0], [6, 7]);
    }

    [Fact]
    public void The_transpose_has_its_indices_in_order()
    {
        SparseMatrix matrix = new(3, 5), transpose = new(4, 5);
        matrix.Load(new MatrixView([0, 2, 2, 5], [3, 0, 2, 3, 0], [1, 2, 3, 4, 5], 4));
        transpose.LoadTranspose(matrix);

        Assert.Equal(3, transpose.Columns);
        AssertHolds(transpose, [0, 2, 2, 3, 5], [0, 2, 2, 0, 2], [2, 5, 3, 1, 4]);
    }

    [Fact]
    public void An_entry_that_is_not_finite_is_refused_with_its_place() => Assert.Contains(
        "row 1, column 3 (counted from 0) is NaN",
        Assert.Throws<ArgumentException>(() => new SparseMatrix(2, 3).Load(new MatrixView([0, 1, 3], [0, 3, 1], [1, double.NaN, 2], 4))).Message);

    private static void AssertHolds(SparseMatrix matrix, int[] starts, int[] indices, double[] values)
    {
        Assert.Equal(starts, matrix.View.Starts);
        Assert.Equal(indices, matrix.View.Indices);
        Assert.Equal(values, matrix.View.Values);
    }
}
