using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Kernels;

/// <summary>The connected components of a matrix: sets of rows and columns that share no entry with the rest.</summary>
internal static class Components
{
    /// <summary>Gives each row i and each column j, at <paramref name="firstColumn"/> + j, the number of one member of its component.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Label(in MatrixView matrix, int firstColumn, Span<int> labels, Budget budget)
    {
        for (int k = 0; k < labels.Length; k++)
        {
            labels[k] = k;
        }

        for (int i = 0, joins = 0; i < matrix.Rows && budget.KeepGoing(i); i++)
        {
            ReadOnlySpan<int> columns = default;
            ReadOnlySpan<double> row = matrix.IsSparse ? matrix.SparseRow(i, out columns) : matrix.Row(i);

            // Once the columns are one tree, a row's first entry says all.
            for (int k = 0; k < row.Length && (labels[i] == i || joins < matrix.Columns - 1); k++)
            {
                if (row[k] != 0 && Root(labels, firstColumn + (matrix.IsSparse ? columns[k] : k)) is int root && Root(labels, i) is int own && own != root)
                {
                    joins += own == i ? 0 : 1;
                    labels[own] = root;
                }
            }
        }

        for (int k = 0; k < labels.Length; k++)
        {
            labels[k] = Root(labels, k);
        }
    }

    /// <summary>Halves the path on its way up.</summary>
    [MethodImpl(Jit.Inline)]
    private static int Root(Span<int> parents, int node)
    {
        while (parents[node] != node)
        {
            node = parents[node] = parents[parents[node]];
        }

        return node;
    }
}
