using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Scaling;
using RescaledLp.Fast.Kernels.Sparse;
using RescaledLp.Fast.Proofs.Geometry;

namespace RescaledLp.Fast.Geometry;

/// <summary>Powers of two that bring a cone's columns and then its rows near unit size. They change no digit of the data.</summary>
internal sealed class RowScaling<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Keeps every factor finite and normal.</summary>
    private const int LargestExponent = 1000;

    /// <summary>A column's typical entry counts as at most this many binary places below its largest, so that none overflows.</summary>
    private const int WidestColumn = 100;

    public Block<V> RowScale, ColumnScale;
    private Block<V> row, counts;

    public RowScaling(GeometryRun run, SignedRows rows)
    {
        (int m, int n) = (rows.Rows, rows.Columns);
        run.Allocate(workspace =>
        {
            (RowScale, ColumnScale) = (workspace.Vector<V>(m), workspace.Vector<V>(n));
            (row, counts) = (workspace.Vector<V>(n), workspace.Vector<V>(n));
        });
        if (rows.IsLabelled)
        {
            ScaleByTypicalEntries(rows, run.Budget);
        }
        else
        {
            LogScaling<V>.ColumnFactors(rows.Matrix, ColumnScale, row, counts, run.Budget);
            row.Span.Clear();
        }

        for (int i = 0; i < m && run.Budget.KeepGoing(i); i++)
        {
            RowScale[i] = 1;
            double largest = rows.Matrix.IsSparse ? LargestInSparseRow(rows, i) : Vectors<V>.LargestSize(Row(rows, i));
            RowScale[i] = PowerOfTwo(-Math.ILogB(Math.Max(double.Epsilon, largest)));
        }
    }

    /// <summary>A signed and scaled row, which holds until the next call.</summary>
    [MethodImpl(Jit.Hot)]
    public Block<V> Row(SignedRows rows, int index)
    {
        rows.CopyUnsigned(index, row);
        Vectors<V>.Multiply(row, ColumnScale, row);
        Vectors<V>.Scale(rows.Sign(index) * RowScale[index], row, row);
        return row;
    }

    /// <summary>Writes the signed and scaled rows of a sparse, labelled table, without some of its columns.</summary>
    [MethodImpl(Jit.Hot)]
    public void CopySparse(SignedRows rows, int[] droppedColumns, SparseMatrix target)
    {
        double[] factors = ColumnScale.Span.ToArray();
        Array.ForEach(droppedColumns, column => factors[column] = 0);
        (target.Rows, target.Columns) = (rows.Rows, rows.Columns);
        for (int i = 0, next = 0; i < rows.Rows; target.Starts[++i] = next)
        {
            ReadOnlySpan<double> values = rows.Matrix.SparseRow(i, out ReadOnlySpan<int> columns);
            double factor = rows.Sign(i) * RowScale[i];
            for (int k = 0; k < values.Length; k++)
            {
                (target.Indices[next], target.Values[next]) = (columns[k], values[k] * factors[columns[k]] * factor);
                next += target.Values[next] != 0 ? 1 : 0;
            }

            (target.Indices[next], target.Values[next++]) = (rows.Columns - 1, factor);
        }
    }

    private static double PowerOfTwo(double exponent) => Math.ScaleB(1, (int)Math.Clamp(exponent, -LargestExponent, LargestExponent));

    [MethodImpl(Jit.Hot)]
    private double LargestInSparseRow(SignedRows rows, int index)
    {
        ReadOnlySpan<double> values = rows.Matrix.SparseRow(index, out ReadOnlySpan<int> columns);
        double largest = rows.IsLabelled ? 1 : 0;
        for (int k = 0; k < values.Length; k++)
        {
            largest = Math.Max(largest, Math.Abs(values[k] * ColumnScale[columns[k]]));
        }

        return largest;
    }

    /// <summary>The ones fix the units of labelled rows, so one pass serves. The mean exponent is not swayed by an outlier.</summary>
    [MethodImpl(Jit.Hot)]
    private void ScaleByTypicalEntries(SignedRows rows, Budget budget)
    {
        var columns = new (long Sum, int Count, int Largest)[rows.Columns];
        for (int i = 0; i < rows.Rows && budget.KeepGoing(i); i++)
        {
            ReadOnlySpan<double> values = rows.Matrix.StoredRow(i, out ReadOnlySpan<int> indices);
            for (int k = 0; k < values.Length; k++)
            {
                if (values[k] != 0)
                {
                    (int j, int exponent) = (indices.IsEmpty ? k : indices[k], Math.ILogB(values[k]));
                    (long sum, int count, int largest) = columns[j];
                    columns[j] = (sum + exponent, count + 1, count == 0 ? exponent : Math.Max(largest, exponent));
                }
            }
        }

        for (int j = 0; j < columns.Length; j++)
        {
            ColumnScale[j] = PowerOfTwo(-Math.Max(columns[j].Sum / Math.Max(1, columns[j].Count), columns[j].Largest - WidestColumn));
        }
    }
}
