using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels.Sparse;

namespace RescaledLp.Fast.Programs.Presolve;

/// <summary>The lines that presolve has left, in their order, as a program in the caller's sense.</summary>
internal sealed class ReducedProgram(int maxRows, int maxLines, int maxEntries)
{
    public const int BytesPerLine = (2 * sizeof(int)) + (3 * sizeof(double)), BytesPerEntry = sizeof(int) + sizeof(double);

    /// <summary>By line of the working program, its number here, rows first.</summary>
    public readonly int[] Numbers = GC.AllocateUninitializedArray<int>(maxLines);

    private readonly SparseMatrix matrix = new(maxRows, maxEntries);
    private readonly double[] lower = GC.AllocateUninitializedArray<double>(maxLines), upper = GC.AllocateUninitializedArray<double>(maxLines);
    private readonly double[] costs = GC.AllocateUninitializedArray<double>(maxLines);
    private double offset;

    /// <summary>1 for a minimisation and −1 for a maximisation.</summary>
    public double Sense;

    public LinearProgram Program
    {
        [MethodImpl(Jit.Hot)]
        get => new()
        {
            Matrix = matrix.View,
            RowLower = lower.AsSpan(0, matrix.Rows),
            RowUpper = upper.AsSpan(0, matrix.Rows),
            Lower = lower.AsSpan(matrix.Rows, matrix.Columns),
            Upper = upper.AsSpan(matrix.Rows, matrix.Columns),
            Cost = costs.AsSpan(matrix.Rows, matrix.Columns),
            Offset = offset,
            Maximize = Sense < 0,
        };
    }

    /// <summary>It fails if a number has overflowed, or a side has moved so far that it would count as infinite.</summary>
    [MethodImpl(Jit.Loop)]
    public bool Load(WorkingProgram source, bool maximize)
    {
        Sense = maximize ? -1 : 1;
        offset = Sense * source.Offset;
        int count = 0, rows = 0, next = 0;
        double sizes = Math.Abs(offset);
        for (int index = 0; index < source.LineCount; index++)
        {
            ref Line line = ref source.Lines[index];
            if (!line.Removed)
            {
                if (!(line.Lower <= line.Upper && KeepsMeaning(-line.Lower) && KeepsMeaning(line.Upper)))
                {
                    return false;
                }

                (lower[count], upper[count], costs[count]) = (line.Lower, line.Upper, Sense * line.Cost);
                sizes += Math.Abs(line.Cost);
                rows += index < source.Rows ? 1 : 0;
                Numbers[index] = count++;
            }
        }

        (matrix.Rows, matrix.Columns) = (rows, count - rows);
        int[] indices = matrix.Indices, numbers = Numbers;
        double[] values = matrix.Values;
        for (int row = 0; row < source.Rows; row++)
        {
            if (!source.Lines[row].Removed)
            {
                foreach (ref Entry entry in source.EntriesOf(row))
                {
                    indices[next] = numbers[entry.Cross] - rows;
                    sizes += Math.Abs(values[next++] = entry.Value);
                }

                matrix.Starts[numbers[row] + 1] = next;
            }
        }

        return double.IsFinite(sizes);
    }

    [MethodImpl(Jit.Inline)]
    private static bool KeepsMeaning(double upper) => Math.Abs(upper) < LinearProgram.Infinite || upper == double.PositiveInfinity;
}
