using RescaledLp.Fast.Kernels.Sparse;

namespace RescaledLp.Fast.Formats;

/// <summary>The entries of a Matrix Market file in the order of its lines, which become compressed rows at the end.</summary>
/// <param name="source">The file, for errors.</param>
/// <param name="declared">The entries that the size line promises. Room is taken only as they come.</param>
/// <param name="mirror">An entry's mirror image over the entry: 1, -1, or 0 where both are given.</param>
internal sealed class CoordinateList(TextSource source, int declared, int mirror)
{
    private const int FirstRoom = 1 << 12, Growth = 4;

    private Entry[] entries = [];
    private int count;

    public void Add(int row, int column, double value)
    {
        if (count == entries.Length)
        {
            Array.Resize(ref entries, (int)Math.Min(declared, Math.Max(FirstRoom, (long)Growth * count)));
        }

        entries[count++] = new Entry(row, column, value, source.LineNumber);
    }

    /// <summary>Sorts the entries and their mirror images by row. Repeated coordinates add up, as they do in SciPy and MATLAB.</summary>
    public SparseMatrix ToRows(int rows, int columns)
    {
        int[] ends = new int[rows + 1];
        foreach (Entry entry in entries.AsSpan(0, count))
        {
            ends[entry.Row + 1]++;
            if (IsMirrored(entry))
            {
                ends[entry.Column + 1]++;
            }
        }

        for (int i = 0; i < rows; i++)
        {
            ends[i + 1] += ends[i];
        }

        // Each place names an entry, or as its complement the entry's mirror image.
        int[] sorted = new int[ends[rows]];
        for (int k = 0; k < count; k++)
        {
            sorted[ends[entries[k].Row]++] = k;
            if (IsMirrored(entries[k]))
            {
                sorted[ends[entries[k].Column]++] = ~k;
            }
        }

        SparseMatrix matrix = new(rows, sorted.Length) { Rows = rows, Columns = columns };
        var seen = new (int End, bool IsImage)[columns];
        for (int i = 0, first = 0; i < rows; first = ends[i++])
        {
            Append(matrix, i, sorted.AsSpan(first..ends[i]), seen);
        }

        return matrix;
    }

    private bool IsMirrored(Entry entry) => mirror != 0 && entry.Row != entry.Column;

    /// <summary>Writes one row. For each column, <paramref name="seen"/> has where its last entry ends, and whether that was an image.</summary>
    private void Append(SparseMatrix matrix, int row, ReadOnlySpan<int> places, (int End, bool IsImage)[] seen)
    {
        int start = matrix.Starts[row], next = start;
        foreach (int place in places)
        {
            bool isImage = place < 0;
            Entry entry = entries[isImage ? ~place : place];
            (int column, double value) = isImage ? (entry.Row, mirror * entry.Value) : (entry.Column, entry.Value);
            if (seen[column].End <= start)
            {
                matrix.Indices[next++] = column;
                seen[column].End = next;
            }

            ref double sum = ref matrix.Values[seen[column].End - 1];
            if (sum != 0 && seen[column].IsImage != isImage)
            {
                throw source.Error(entry.Line, "this entry's mirror image is given too. List one triangle, or declare the matrix general.");
            }

            seen[column].IsImage = isImage;
            if (!double.IsFinite(sum += value))
            {
                throw source.Error(entry.Line, $"the entry in row {entry.Row + 1}, column {entry.Column + 1} is too large for a double.");
            }
        }

        matrix.Starts[row + 1] = next;
    }

    private readonly record struct Entry(int Row, int Column, double Value, int Line);
}
