using RescaledLp.Fast.Kernels.Sparse;

namespace RescaledLp.Fast.Formats;

/// <summary>A matrix that was read from a file, kept as the file has it: all its numbers, or compressed rows.</summary>
internal sealed class StoredMatrix
{
    private readonly double[,]? dense;
    private readonly SparseMatrix? sparse;

    private StoredMatrix(double[,]? dense, SparseMatrix? sparse) => (this.dense, this.sparse) = (dense, sparse);

    public MatrixView View => sparse is null ? new MatrixView(dense!) : sparse.View;

    public int Rows => View.Rows;

    public int Columns => View.Columns;

    /// <summary>The numbers that are stored.</summary>
    public int Length => View.Values.Length;

    public static implicit operator StoredMatrix(double[,] values) => new(values, null);

    public static implicit operator StoredMatrix(SparseMatrix rows) => new(null, rows);

    public static implicit operator MatrixView(StoredMatrix matrix) => matrix.View;
}
