using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Scaling;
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
            RowScale[i] = PowerOfTwo(-Math.ILogB(Math.Max(double.Epsilon, Vectors<V>.LargestSize(Row(rows, i)))));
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

    private static double PowerOfTwo(double exponent) => Math.ScaleB(1, (int)Math.Clamp(exponent, -LargestExponent, LargestExponent));

    /// <summary>The ones fix the units of labelled rows, so one pass serves. The mean exponent is not swayed by an outlier.</summary>
    [MethodImpl(Jit.Hot)]
    private void ScaleByTypicalEntries(SignedRows rows, Budget budget)
    {
        var columns = new (long Sum, int Count, int Largest)[rows.Columns];
        for (int i = 0; i < rows.Rows && budget.KeepGoing(i); i++)
        {
            rows.CopyUnsigned(i, row);
            for (int j = 0; j < columns.Length; j++)
            {
                if (row[j] != 0)
                {
                    int exponent = Math.ILogB(row[j]);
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
