using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Panels;

namespace RescaledLp.Fast.Programs.Simplex.Bases;

// How the caller's entries get into the normals: all of them, or those that changed.
internal sealed partial class DenseBasis<V>
{
    /// <summary>A changed entry keeps the old scaling if it is within this factor of 1, or was and stays smaller than that.</summary>
    private const double MostDrift = 1024;

    /// <summary>The caller's matrix as it was last seen, and one more row to expand a sparse one in. Empty unless this basis follows changes.</summary>
    private PaddedMatrix<V> copy;

    [MethodImpl(Jit.Hot)]
    protected override void Load(in MatrixView matrix, Budget budget)
    {
        IsFactored = false;
        int chunk = Block<V>.Pad(1 + (32768 / Math.Max(1, inverse.Rows)));
        for (int first = 0; first < longNormals.Rows && (first == 0 || !budget.Interrupted()); first += chunk)
        {
            longNormals.Load(matrix, !isTall, first, Math.Min(longNormals.Rows, first + chunk));
        }

        if (matrix.IsSparse && !budget.Interrupted())
        {
            longNormals.Scatter(matrix, !isTall);
        }

        Block<V> rowUnits = Unit.Slice(0, FirstColumn), columnUnits = Unit.Slice(FirstColumn, ColumnWeights.Length);
        if (!PanelScaling<V>.TryScale(longNormals, isTall ? rowUnits : columnUnits, isTall ? columnUnits : rowUnits, scratch, budget) && !budget.Interrupted())
        {
            matrix.RequireFinite(nameof(matrix));
        }

        for (int i = 0; i < rowUnits.Length; i += V.Count)
        {
            rowUnits.At(i) = V.All(1) / rowUnits.At(i);
        }

        for (int i = 0; i < copy.Rows - 1 && ((i & 63) != 63 || !budget.Interrupted()); i++)
        {
            Vectors<V>.CopyPadded(DenseRow(matrix, i), copy.Row(i), 0);
        }

        StartWithRows();
        StartWithUnitNormals();
        for (int top = 0; top < Rows && isTall && ((top & 255) != 128 || !budget.Interrupted()); top += V.Count)
        {
            Block<V> panel = longNormals.Panel(top);
            V square = V.All(1);
            for (int k = 0; k < panel.Length; k += V.Count)
            {
                V.Accumulate(ref square, panel.At(k), panel.At(k));
            }

            RowWeights.At(top) = square;
        }

        (Updates, IsFactored) = (0, true);
    }

    [MethodImpl(Jit.Hot)]
    public override bool TryFollow(in MatrixView matrix, Budget budget)
    {
        for (int i = 0; i < Rows && ((i & 63) != 63 || !budget.Interrupted()); i++)
        {
            ReadOnlySpan<double> row = DenseRow(matrix, i);
            Block<V> seen = copy.Row(i);
            for (int j = RowComparison<V>.FirstDifference(row, seen, 0); j < row.Length; j = RowComparison<V>.FirstDifference(row, seen, j + 1))
            {
                if (!TryChange(i, j, row[j]))
                {
                    return false;
                }

                seen[j] = row[j];
            }
        }

        return true;
    }

    [MethodImpl(Jit.Inline)]
    private ReadOnlySpan<double> DenseRow(in MatrixView matrix, int row) => matrix.IsSparse ? Expand(matrix, row) : matrix.Row(row);

    [MethodImpl(Jit.Hot)]
    private ReadOnlySpan<double> Expand(in MatrixView matrix, int row)
    {
        Span<double> dense = copy.Row(Rows);
        Vectors<V>.Fill(dense, 0);
        ReadOnlySpan<double> values = matrix.SparseRow(row, out ReadOnlySpan<int> columns);
        for (int k = 0; k < values.Length; k++)
        {
            dense[columns[k]] = values[k];
        }

        return dense[..Columns];
    }

    [MethodImpl(Jit.Inline)]
    private bool TryChange(int row, int column, double value)
    {
        int slot = Slot[isTall ? row : FirstColumn + column], place = isTall ? column : row;
        bool isShort = slot < 0 == isTall;
        slot = slot < 0 ? ~slot : slot;
        ref double entry = ref isShort ? ref shortNormals[slot, place] : ref longNormals[slot, place];
        double scaled = value * (Unit[FirstColumn + column] / Unit[row]), size = Math.Abs(scaled);
        if (!(size <= MostDrift && size * MostDrift >= 1) && !(size <= 1 / MostDrift && Math.Abs(entry) <= 1 / MostDrift))
        {
            return false;
        }

        entry = scaled;
        IsFactored &= !isShort;
        return true;
    }
}
