using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Cones.Sparse;

/// <summary>The dense engine inside a solver that is sized by entries. It takes memory when it is first needed, up to the caller's limit.</summary>
internal sealed class DenseCopy<V>(int maxRows, int maxColumns, ConeOptions options, ConeTrace<V> trace)
    where V : unmanaged, ILanes<V>
{
    /// <summary>A sparse solve costs about this many of a dense step's multiply-adds for each entry, over the steps of a dense solve.</summary>
    private const double SparseWork = 300;

    /// <summary>A dense step's passes over the rows cost as much as this many more columns of its Gram matrix.</summary>
    private const int PassColumns = 32;

    /// <summary>The copy is made for the solver's whole capacity, so that it never grows again, unless that is this many times the need.</summary>
    private const int MostWaste = 8;

    /// <summary>Only counts bytes, and never gets any.</summary>
    private readonly ConeEngine<V> counter = new(options, trace);

    private ConeEngine<V>? engine;
    private (int Rows, int Columns) capacity;

    [MethodImpl(Jit.Inline)]
    public static bool IsCheaper(MatrixView matrix, int entries) =>
        (double)matrix.Rows * matrix.Columns * (Math.Min(matrix.Rows, matrix.Columns) + PassColumns) < SparseWork * entries;

    [MethodImpl(Jit.Inline)]
    public bool Fits(MatrixView matrix) => Bytes((matrix.Rows, matrix.Columns)) <= Math.Min(options.MaxFactorBytes, Workspace.MostBytes);

    /// <summary>An engine with room for a matrix that <see cref="Fits"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public ConeEngine<V> EngineFor(MatrixView matrix) =>
        engine is not null && matrix.Rows <= capacity.Rows && matrix.Columns <= capacity.Columns ? engine : Grow(matrix.Rows, matrix.Columns);

    public double[] CopyCertificate(int rows) => engine!.CopyCertificate(rows);

    public void Refuse(MatrixView matrix) => throw ConeEngine.TooLargeForDense(matrix, Bytes((matrix.Rows, matrix.Columns)), options);

    [MethodImpl(Jit.Inline)]
    private long Bytes((int Rows, int Columns) size) => counter.Carve(size.Rows, size.Columns).Bytes;

    [MethodImpl(Jit.Hot)]
    private ConeEngine<V> Grow(int rows, int columns)
    {
        long limit = Math.Min(options.MaxFactorBytes, Workspace.MostBytes);
        (int, int) whole = (maxRows, maxColumns), both = (Math.Max(rows, capacity.Rows), Math.Max(columns, capacity.Columns));
        (int Rows, int Columns) size = Bytes(whole) <= Math.Min(limit, MostWaste * Bytes(both)) ? whole : Bytes(both) <= limit ? both : (rows, columns);
        engine = null;
        ConeEngine<V> larger = new(options, trace);
        larger.Carve(size.Rows, size.Columns).Allocate();
        (engine, capacity) = (larger, size);
        return larger;
    }
}
