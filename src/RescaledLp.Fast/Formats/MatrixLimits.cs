namespace RescaledLp.Fast.Formats;

/// <summary>The largest table or matrix that is read from a file.</summary>
internal static class MatrixLimits
{
    public const int MaxRows = 10_000_000;
    public const int MaxColumns = 100_000;

    /// <summary>A solve takes some hundred bytes for a column, even an empty one.</summary>
    public const int MaxSparseColumns = 4_000_000;

    /// <summary>512 MiB of doubles, so that input past the limit is refused before it fills 1 GB.</summary>
    public const int MaxEntries = 1 << 26;

    /// <summary>Refuses a size past the limits, on the given line or on none for 0.</summary>
    public static void Check(TextSource source, int line, long rows, long columns)
    {
        if (rows > MaxRows || columns > MaxColumns || rows * columns > MaxEntries)
        {
            throw source.Error(
                line, $"a matrix of {rows} by {columns} is past the limit of {MaxRows} rows, {MaxColumns} columns and {MaxEntries} entries.");
        }
    }

    /// <summary>The same for a file that lists its entries, where only those count.</summary>
    public static void CheckSparse(TextSource source, int line, long rows, long columns, long entries)
    {
        if (rows > MaxRows || columns > MaxSparseColumns || entries > MaxEntries)
        {
            throw source.Error(
                line,
                $"a matrix of {rows} by {columns} with {entries} entries is past the limit of {MaxRows} rows, {MaxSparseColumns} columns and {MaxEntries} entries.");
        }
    }
}
