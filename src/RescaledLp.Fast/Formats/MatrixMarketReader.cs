using System.Globalization;
using RescaledLp.Fast.Kernels.Sparse;

namespace RescaledLp.Fast.Formats;

/// <summary>Reads a real matrix in the Matrix Market exchange format. An array is dense, and coordinates stay sparse.</summary>
internal sealed class MatrixMarketReader
{
    private const string Banner = "%%MatrixMarket";
    private const string Blanks = " \t";

    private readonly TextSource source;
    private readonly bool isCoordinate;
    private readonly bool isPattern;

    /// <summary>An entry's mirror image over the entry: 1, -1, or 0 where both are given.</summary>
    private readonly int mirror;

    private MatrixMarketReader(TextSource source)
    {
        this.source = source;
        ReadOnlySpan<char> line;
        while (source.TryReadLine(out line) && line.IsWhiteSpace())
        {
        }

        string[] words = line.ToString().ToLowerInvariant().Split((char[]?)null, 6, StringSplitOptions.RemoveEmptyEntries);
        if (words is not ["%%matrixmarket" or "%matrixmarket", "matrix", "coordinate" or "array", string field, string symmetry])
        {
            throw source.Error($"the first line must be '{Banner} matrix', then 'coordinate' or 'array', a field and a symmetry.");
        }

        isCoordinate = words[2] == "coordinate";
        isPattern = field == "pattern" && isCoordinate;
        if (!isPattern && field is not ("real" or "double" or "integer" or "unsigned-integer"))
        {
            throw source.Error($"the field {TextSource.Quote(field)} is not read: only real, integer and, with coordinates, pattern.");
        }

        mirror = symmetry switch
        {
            "general" => 0,
            "symmetric" or "hermitian" => 1,
            "skew-symmetric" => -1,
            _ => throw source.Error($"the symmetry {TextSource.Quote(symmetry)} is not general, symmetric or skew-symmetric."),
        };
    }

    /// <summary>Whether the banner is there, even out of place: taken for a table, a sparse file would read without error.</summary>
    public static bool Recognises(ReadOnlySpan<char> preview) => preview.Contains(Banner.AsSpan(1), StringComparison.OrdinalIgnoreCase);

    public static StoredMatrix Read(TextSource source) => new MatrixMarketReader(source).Read();

    private StoredMatrix Read()
    {
        Span<Range> words = stackalloc Range[4];
        ReadOnlySpan<char> line = ReadWords(words, isCoordinate ? 3 : 2, isCoordinate ? "rows, columns and entries" : "rows and columns");
        long rows = Count(line[words[0]]), columns = Count(line[words[1]]);
        if (mirror != 0 && rows != columns)
        {
            throw source.Error($"a symmetric or skew-symmetric matrix must be square, not {rows} by {columns}.");
        }

        StoredMatrix matrix = isCoordinate ? ReadCoordinates(rows, columns, Count(line[words[2]])) : ReadArray(rows, columns);
        return TryReadContent(out _) ? throw source.Error("there are more entries than the size line says.") : matrix;
    }

    private double[,] ReadArray(long rows, long columns)
    {
        MatrixLimits.Check(source, source.LineNumber, rows, columns);
        var matrix = new double[rows, columns];
        Span<Range> words = stackalloc Range[2];
        for (int column = 0; column < columns; column++)
        {
            for (int row = mirror == 0 ? 0 : mirror > 0 ? column : column + 1; row < rows; row++)
            {
                matrix[row, column] = Value(ReadWords(words, 1, "one value")[words[0]]);
                if (mirror != 0 && row != column)
                {
                    matrix[column, row] += mirror * matrix[row, column];
                }
            }
        }

        return matrix;
    }

    private SparseMatrix ReadCoordinates(long rows, long columns, long entries)
    {
        MatrixLimits.CheckSparse(source, source.LineNumber, rows, columns, entries);
        CoordinateList list = new(source, (int)entries, mirror);
        Span<Range> words = stackalloc Range[4];
        for (long entry = 0; entry < entries; entry++)
        {
            ReadOnlySpan<char> line = ReadWords(words, isPattern ? 2 : 3, isPattern ? "a row and a column" : "a row, a column and a value");
            int row = Index(line[words[0]], "row", (int)rows), column = Index(line[words[1]], "column", (int)columns);
            double value = isPattern ? 1 : Value(line[words[2]]);
            if (mirror < 0 && row == column && value != 0)
            {
                throw source.Error("the diagonal of a skew-symmetric matrix must be zero.");
            }

            list.Add(row, column, value);
        }

        return list.ToRows((int)rows, (int)columns);
    }

    private ReadOnlySpan<char> ReadWords(scoped Span<Range> words, int count, string expected)
    {
        if (!TryReadContent(out ReadOnlySpan<char> line))
        {
            throw source.Error($"the file is cut off: a line with {expected} should follow.");
        }

        return line.SplitAny(words, Blanks, StringSplitOptions.RemoveEmptyEntries) == count
            ? line
            : throw source.Error($"expected {expected}, not {TextSource.Quote(line)}.");
    }

    private bool TryReadContent(out ReadOnlySpan<char> line)
    {
        while (source.TryReadLine(out line))
        {
            line = line.Trim();
            if (line is [not '%', ..])
            {
                return true;
            }
        }

        return false;
    }

    private long Count(ReadOnlySpan<char> word) => long.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out long count)
        ? count
        : throw source.Error($"{TextSource.Quote(word)} is not a count or an index.");

    private int Index(ReadOnlySpan<char> word, string noun, int size) =>
        Count(word) is var index && index >= 1 && index <= size ? (int)index - 1 : throw source.Error($"{noun} {index} is outside 1 to {size}.");

    private double Value(ReadOnlySpan<char> word) =>
        NumberText.TryParse(word, out double value) && double.IsFinite(value)
            ? value
            : throw source.Error($"{TextSource.Quote(word)} is not a finite number.");
}
