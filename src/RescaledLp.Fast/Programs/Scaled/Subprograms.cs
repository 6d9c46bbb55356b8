using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Proofs.Programs;

namespace RescaledLp.Fast.Programs.Scaled;

/// <summary>
/// Gives a unit to each <i>subprogram</i>: a set of rows and columns that shares no entry with the rest. The matrix cannot, since
/// scaling a subprogram's rows up and its columns down leaves every entry as it was. Only its sides and costs tell.
/// </summary>
internal sealed class Subprograms<V>(GivenProgram<V> given, Budget budget)
    where V : unmanaged, ILanes<V>
{
    /// <summary>A forest over the items, with one tree a subprogram. Roots are on the short side.</summary>
    private IndexBlock parents;

    private Block<V> sideSums, sideCounts, costSums, costCounts;

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace)
    {
        int roots = Math.Min(given.Rows, given.Columns);
        parents = workspace.Indices(given.Lower.Length);
        (sideSums, sideCounts) = (workspace.Vector<V>(roots), workspace.Vector<V>(roots));
        (costSums, costCounts) = (workspace.Vector<V>(roots), workspace.Vector<V>(roots));
    }

    /// <summary>Changes the units so that each subprogram's typical side is near 1, or if it has none, its typical cost is like the others'.</summary>
    [MethodImpl(Jit.Hot)]
    public void Balance(in PaddedMatrix<V> matrix, bool isTall, Block<V> units)
    {
        int firstShort = isTall ? given.FirstColumn : 0;
        Join(matrix, firstShort, isTall ? 0 : given.FirstColumn);
        if (budget.Interrupted())
        {
            return;
        }

        AddExponents(units, firstShort);
        double cost = 0, costs = 0;
        for (int root = 0; root < sideSums.Length; root++)
        {
            if (sideCounts[root] > 0)
            {
                (cost, costs) = (cost + costSums[root] + (costCounts[root] * sideSums[root] / sideCounts[root]), costs + costCounts[root]);
            }
        }

        for (int k = 0; k < units.Length; k++)
        {
            int root = Root(k) - firstShort;
            if (units[k] > 0)
            {
                double shift = sideCounts[root] > 0 ? sideSums[root] / sideCounts[root]
                    : costCounts[root] > 0 ? (cost / Math.Max(1, costs)) - (costSums[root] / costCounts[root])
                    : 0;
                units[k] = Math.ScaleB(units[k], (int)Math.Round(shift));
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Join(in PaddedMatrix<V> matrix, int firstShort, int firstLong)
    {
        Span<int> parent = parents.Span;
        for (int k = 0; k < parent.Length; k++)
        {
            parent[k] = k;
        }

        for (int i = 0, joins = 0; i < matrix.Rows && ((i & 63) != 63 || !budget.Interrupted()); i++)
        {
            // Once the short side is one tree, a row's first entry says all.
            Block<V> row = matrix.Row(i);
            int item = firstLong + i;
            for (int j = 0; j < matrix.Columns && (parent[item] == item || joins < matrix.Columns - 1); j++)
            {
                if (row[j] != 0 && Root(firstShort + j) is int root && Root(item) is int own && own != root)
                {
                    joins += own == item ? 0 : 1;
                    parent[own] = root;
                }
            }
        }
    }

    /// <summary>Adds up, at each root, the binary exponents of the scaled sides and costs that are finite and not zero.</summary>
    [MethodImpl(Jit.Hot)]
    private void AddExponents(Block<V> units, int firstShort)
    {
        Vectors<V>.Fill(sideSums, 0);
        Vectors<V>.Fill(sideCounts, 0);
        Vectors<V>.Fill(costSums, 0);
        Vectors<V>.Fill(costCounts, 0);
        for (int k = 0; k < units.Length; k++)
        {
            if (units[k] > 0)
            {
                int root = Root(k) - firstShort, unit = Math.ILogB(units[k]);
                Add(given.Lower[k], -unit, ref sideSums[root], ref sideCounts[root]);
                Add(given.Upper[k], -unit, ref sideSums[root], ref sideCounts[root]);
                Add(k < given.FirstColumn ? 0 : given.Cost[k - given.FirstColumn], unit, ref costSums[root], ref costCounts[root]);
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Add(double value, int shift, ref double sum, ref double count)
    {
        if (value != 0 && double.IsFinite(value))
        {
            (sum, count) = (sum + Math.ILogB(value) + shift, count + 1);
        }
    }

    /// <summary>Halves the path on its way up.</summary>
    [MethodImpl(Jit.Inline)]
    private int Root(int item)
    {
        Span<int> parent = parents.Span;
        while (parent[item] != item)
        {
            item = parent[item] = parent[parent[item]];
        }

        return item;
    }
}
