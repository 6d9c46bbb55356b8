using System.Numerics;
using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Kernels.Grams;

/// <summary>
/// The Gram matrix's terms from rows that are mostly zero, entry by entry. Their nonzeros are found afresh each time, which
/// costs one pass and no memory.
/// </summary>
internal static unsafe class SparseGram<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>A row is sparse with at most one nonzero in this many entries. Near one in five, the widest tile is as fast.</summary>
    private const int Sparsity = 8;

    /// <summary>In shorter rows, finding the nonzeros costs as much as the tile.</summary>
    private const int LeastColumns = 48;

    /// <summary>The search ends when dense rows outnumber sparse ones by this many, so that a dense matrix pays next to nothing.</summary>
    private const int Patience = 16;

    /// <summary>Rows between looks at the budget.</summary>
    private const int Chunk = 32;

    /// <summary>
    /// Adds wᵢ AᵢAᵢᵀ to the upper triangle of <paramref name="gram"/> for chosen rows that are sparse. Moves the others, in their order,
    /// to the end of <paramref name="chosen"/>, and returns their count. The scratch space is as long as a row.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static int Add(
        in PaddedMatrix<V> rows, ReadOnlySpan<double> weights, Span<int> chosen, in PaddedMatrix<V> gram, Block<V> scratch, Budget budget)
    {
        int dense = 0, seen = 0;
        int* columns = (int*)scratch.Start;
        for (; seen < chosen.Length && rows.Columns >= LeastColumns && dense < Patience + (seen - dense); seen++)
        {
            if (seen % Chunk == Chunk - 1 && budget.Interrupted())
            {
                return 0;
            }

            Block<V> row = rows.Row(chosen[seen]);
            if (TryFindNonzeros(row, columns, out int count))
            {
                AddRow(row.Start, columns, count, weights[chosen[seen]], gram);
            }
            else
            {
                chosen[dense++] = chosen[seen];
            }
        }

        while (dense > 0)
        {
            chosen[--seen] = chosen[--dense];
        }

        return chosen.Length - seen;
    }

    [MethodImpl(Jit.Inline)]
    private static bool TryFindNonzeros(Block<V> row, int* columns, out int count)
    {
        count = 0;
        int most = row.Length / Sparsity;
        for (int j = 0; j < row.Length && count <= most; j += V.Count)
        {
            for (uint bits = V.Bits(V.Greater(V.Abs(row.At(j)), default)); bits != 0; bits &= bits - 1)
            {
                columns[count++] = j + BitOperations.TrailingZeroCount(bits);
            }
        }

        return count <= most;
    }

    [MethodImpl(Jit.Inline)]
    private static void AddRow(double* row, int* columns, int count, double weight, in PaddedMatrix<V> gram)
    {
        for (int k = 0; k < count; k++)
        {
            double* target = gram.Row(columns[k]).Start;
            double factor = weight * row[columns[k]];
            for (int other = k; other < count; other++)
            {
                target[columns[other]] += factor * row[columns[other]];
            }
        }
    }
}
