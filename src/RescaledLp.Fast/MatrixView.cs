using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RescaledLp.Fast;

/// <summary>A row-major matrix in the caller's memory. Solvers never change it or keep it.</summary>
public readonly ref struct MatrixView
{
    /// <summary>Views <paramref name="values"/> as rows that follow each other without gaps.</summary>
    public MatrixView(ReadOnlySpan<double> values, int rows, int columns)
        : this(values, rows, columns, columns)
    {
    }

    /// <summary>Views <paramref name="values"/> as rows that start <paramref name="stride"/> entries apart.</summary>
    /// <exception cref="ArgumentException">A size is negative, or <paramref name="values"/> is too short.</exception>
    public MatrixView(ReadOnlySpan<double> values, int rows, int columns, int stride)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        ArgumentOutOfRangeException.ThrowIfLessThan(stride, columns);
        long needed = rows == 0 ? 0 : ((rows - 1L) * stride) + columns;
        if (values.Length < needed)
        {
            throw new ArgumentException(
                $"{rows} rows of {columns} columns at stride {stride} need {needed} values, but there are {values.Length}.", nameof(values));
        }

        Values = values;
        Rows = rows;
        Columns = columns;
        Stride = stride;
    }

    /// <summary>Views a rectangular array.</summary>
    public MatrixView(double[,] values)
        : this(Flatten(values), values.GetLength(0), values.GetLength(1))
    {
    }

    /// <summary>The number of rows, m.</summary>
    public int Rows { get; }

    /// <summary>The number of columns, n.</summary>
    public int Columns { get; }

    /// <summary>The distance between the starts of two rows.</summary>
    public int Stride { get; }

    internal ReadOnlySpan<double> Values { get; }

    /// <summary>Views a rectangular array.</summary>
    public static implicit operator MatrixView(double[,] values) => new(values);

    /// <summary>The entries of one row, counted from 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Row(int index)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)index, (uint)Rows, nameof(index));
        return Values.Slice(index * Stride, Columns);
    }

    /// <summary>The error for an entry that is NaN or infinite, in the argument of this name.</summary>
    internal ArgumentException NotFinite(int row, int column, string name) => new(
        string.Create(CultureInfo.InvariantCulture, $"The entry in row {row}, column {column} (counted from 0) is {Row(row)[column]}, and must be finite."),
        name);

    /// <summary>All entries of a rectangular array, row after row.</summary>
    internal static Span<double> Flatten(double[,] values)
    {
        ArgumentNullException.ThrowIfNull(values);
        return MemoryMarshal.CreateSpan(ref Unsafe.As<byte, double>(ref MemoryMarshal.GetArrayDataReference(values)), values.Length);
    }
}
