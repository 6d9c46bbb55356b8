namespace RescaledLp.Fast.Formats;

/// <summary>The largest table or matrix that is read from a file.</summary>
internal static class MatrixLimits
{
    public const int MaxRows = 10_000_000;
    public const int MaxColumns = 100_000;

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
}
