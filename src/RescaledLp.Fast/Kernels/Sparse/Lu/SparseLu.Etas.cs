using System.Numerics;
using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Kernels.Sparse.Lu;

/// <summary>
/// Solves with R, the updates' row operations. They are grouped into at most 64 batches, and each rank knows the batches that read
/// it, so that a very sparse vector meets only a few of them.
/// </summary>
internal sealed unsafe partial class SparseLu
{
    /// <summary>By rank, a bit for each batch that reads it.</summary>
    private ulong* readers;

    /// <summary>The binary logarithm of the etas in a batch.</summary>
    private int batchShift;

    [MethodImpl(Jit.Inline)]
    private void ForgetEtas()
    {
        new Span<ulong>(readers, size + MaxUpdates(size)).Clear();
        batchShift = BitOperations.Log2((uint)MaxUpdates(size) >> 6) + 1;
    }

    [MethodImpl(Jit.Loop)]
    private void NoteReaders(int eta)
    {
        ulong batch = 1UL << (eta >> batchShift);
        readers[retired[eta]] |= batch;
        for (nint k = etas[eta].Start, end = etas[eta].End; k < end; k++)
        {
            readers[pool.Indices[k]] |= batch;
        }
    }

    [MethodImpl(Jit.Loop)]
    private void ApplyEtas()
    {
        int* indices = pool.Indices;
        double* entries = pool.Values, values = work.Values;
        long read = 0;
        ulong batches = Updates == 0 ? 0 : work.Sweeping ? ulong.MaxValue : work.UniteMarked(readers);
        for (nint t = 0, updates = Updates; batches != 0 && (t = (nint)BitOperations.TrailingZeroCount(batches) << batchShift) < updates; batches &= batches - 1)
        {
            for (nint end = Math.Min(updates, t + (1 << batchShift)); t < end; t++)
            {
                // Two sums, so that a long eta does not wait on one chain of additions.
                double sum = values[retired[t]], other = 0;
                nint k = etas[t].Start, last = etas[t].End - 1;
                for (read += EtaWork + last - k; k < last; k += 2)
                {
                    sum -= entries[k] * values[indices[k]];
                    other += entries[k + 1] * values[indices[k + 1]];
                }

                sum -= k == last ? other + (entries[k] * values[indices[k]]) : other;
                if (sum != 0)
                {
                    work.Set(size + t, sum);
                    batches |= readers[size + t];
                }
            }
        }

        (wear, Work) = (wear + read, Work + read);
    }

    [MethodImpl(Jit.Loop)]
    private void ApplyEtasTransposed(double drop)
    {
        double* values = work.Values;
        long read = 0;
        if (!work.Sweeping && Updates > 0)
        {
            // Uᵀ has written to retired ranks, and the loop clears only those whose eta it meets.
            work.ClearUnscaled(inverses);
        }

        for (nint rank = size + Updates; (rank = work.Sweeping ? rank - 1 : work.MarkBelow(rank, size)) >= size; read++)
        {
            nint t = rank - size;
            double value = values[rank];
            values[rank] = values[retired[t]] = 0;
            if (Math.Abs(value) > drop)
            {
                work.Set(retired[t], value);
                work.Subtract(etas + t, value);
                read += etas[t].End - etas[t].Start;
            }
        }

        (wear, Work) = (wear + read, Work + read);
    }
}
