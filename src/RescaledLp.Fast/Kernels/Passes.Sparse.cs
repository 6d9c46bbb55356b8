using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels.Sparse;

namespace RescaledLp.Fast.Kernels;

// The passes over compressed rows.
internal sealed partial class Passes<V>
{
    /// <summary>A sparse entry, and the start of a sparse row, each cost about as much as this many dense entries.</summary>
    private const int SparseEntryWork = 4;

    /// <summary>result = A·x. Its padding is left alone.</summary>
    [MethodImpl(Jit.Hot)]
    public void Times(SparseMatrix matrix, Block<V> x, Block<V> result)
    {
        SparseTimesJob job = new(matrix, x, result);
        team.Run(ref job, matrix.Rows, RowWork(matrix.Entries, matrix.Rows));
    }

    /// <summary>sum = weights·A. Here and below, rows of weight zero are not read.</summary>
    [MethodImpl(Jit.Loop)]
    public void Combine(SparseMatrix matrix, Block<V> weights, Block<V> sum) => SumRows(matrix, new SparseCombineJob(this, matrix, weights), sum);

    /// <summary>sum = Σ wᵢ AᵢAᵢᵀ·x.</summary>
    [MethodImpl(Jit.Loop)]
    public void CombineTimes(SparseMatrix matrix, Block<V> weights, Block<V> x, Block<V> sum) =>
        SumRows(matrix, new CombineTimesJob(this, matrix, weights, x), sum);

    /// <summary>sum = the diagonal of Σ wᵢ AᵢAᵢᵀ.</summary>
    [MethodImpl(Jit.Loop)]
    public void CombineSquares(SparseMatrix matrix, Block<V> weights, Block<V> sum) => SumRows(matrix, new SquaresJob(this, matrix, weights), sum);

    [MethodImpl(Jit.Inline)]
    private static long RowWork(int entries, int rows) => SparseEntryWork * (1 + ((long)entries / Math.Max(1, rows)));

    [MethodImpl(Jit.Inline)]
    private void SumRows<TJob>(SparseMatrix matrix, TJob job, Block<V> sum)
        where TJob : struct, IRowJob
    {
        long rowWork = RowWork(matrix.Entries, matrix.Rows);
        int stride = Block<V>.Pad(matrix.Columns), parts = ClearSums(matrix.Rows, rowWork, stride);
        team.Run(ref job, matrix.Rows, rowWork);
        AddSums(parts, sum.Slice(0, stride));
    }

    [method: MethodImpl(Jit.Inline)]
    private readonly struct SparseTimesJob(SparseMatrix matrix, Block<V> x, Block<V> result) : IRowJob
    {
        [MethodImpl(Jit.Inline)]
        public void Run(int part, int first, int end) => SparseProducts.Times(matrix, first, end, x, result);
    }

    [method: MethodImpl(Jit.Inline)]
    private readonly struct SparseCombineJob(Passes<V> owner, SparseMatrix matrix, Block<V> weights) : IRowJob
    {
        [MethodImpl(Jit.Inline)]
        public void Run(int part, int first, int end) => SparseProducts.AddCombination(matrix, first, end, weights, owner.partSums[part]);
    }

    [method: MethodImpl(Jit.Inline)]
    private readonly struct CombineTimesJob(Passes<V> owner, SparseMatrix matrix, Block<V> weights, Block<V> x) : IRowJob
    {
        [MethodImpl(Jit.Inline)]
        public void Run(int part, int first, int end) => SparseProducts.AddCombinationTimes(matrix, first, end, weights, x, owner.partSums[part]);
    }

    [method: MethodImpl(Jit.Inline)]
    private readonly struct SquaresJob(Passes<V> owner, SparseMatrix matrix, Block<V> weights) : IRowJob
    {
        [MethodImpl(Jit.Inline)]
        public void Run(int part, int first, int end) => SparseProducts.AddSquares(matrix, first, end, weights, owner.partSums[part]);
    }
}
