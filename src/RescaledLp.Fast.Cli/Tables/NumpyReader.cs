using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using RescaledLp.Fast.Formats;

namespace RescaledLp.Fast.Cli;

/// <summary>Reads a two-dimensional array of floats, integers or booleans in NumPy's .npy format, versions 1 to 3.</summary>
internal static partial class NumpyReader
{
    // A plain array's header takes about a hundred bytes.
    private const int MaxHeaderBytes = 1 << 16;

    private delegate double Decoder(ReadOnlySpan<byte> item);

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static double[,] Read(TextSource source)
    {
        string header = ReadHeader(source);
        string type = Field(source, header, "descr");
        if (type is not [_, var byteOrder and ('<' or '>' or '|' or '='), _, var digit, _] || DecoderOf(type[2..4]) is not { } decode)
        {
            throw source.Error($"arrays of type {TextSource.Quote(type.Trim('\''))} are not read. Save the array after .astype(float).");
        }

        bool byColumns = Field(source, header, "fortran_order") switch
        {
            "True" => true,
            "False" => false,
            _ => throw source.Error("the header's fortran_order is not True or False."),
        };
        (int rows, int columns) = Shape(source, Field(source, header, "shape"));
        var matrix = new double[rows, columns];
        bool swaps = byteOrder == (BitConverter.IsLittleEndian ? '>' : '<');
        int size = digit - '0', lineLength = byColumns ? rows : columns;
        var bytes = new byte[lineLength * size];
        for (int line = 0; line < (byColumns ? columns : rows); line++)
        {
            ReadAll(source, bytes);
            for (int k = 0; k < lineLength; k++)
            {
                Span<byte> item = bytes.AsSpan(k * size, size);
                if (swaps)
                {
                    item.Reverse();
                }

                (int row, int column) = byColumns ? (k, line) : (line, k);
                if (!double.IsFinite(matrix[row, column] = decode(item)))
                {
                    throw source.Error($"the entry in row {row + 1}, column {column + 1} is not a finite number.");
                }
            }
        }

        return source.TryReadBytes(new byte[1]) ? throw source.Error("more data follows the array. Save one array to a file.") : matrix;
    }

    private static string ReadHeader(TextSource source)
    {
        Span<byte> start = stackalloc byte[Magic.Length + 2], length = [0, 0, 0, 0];
        ReadAll(source, start);
        if (start[^2] is < 1 or > 3)
        {
            throw source.Error($"version {start[^2]} of the NumPy format is not read: only 1 to 3.");
        }

        ReadAll(source, start[^2] == 1 ? length[..2] : length);
        uint count = BinaryPrimitives.ReadUInt32LittleEndian(length);
        byte[] header = count <= MaxHeaderBytes
            ? new byte[count]
            : throw source.Error($"a header of {count} bytes is too long for a plain array.");
        ReadAll(source, header);
        return Encoding.UTF8.GetString(header);
    }

    private static string Field(TextSource source, string header, string key) =>
        Entry().Matches(header).FirstOrDefault(entry => entry.Groups["key"].Value == key)?.Groups["value"].Value
        ?? throw source.Error($"the header has no readable {key}.");

    private static (int Rows, int Columns) Shape(TextSource source, string shape)
    {
        // Python 2 wrote long integers with an L.
        static bool TrySize(string text, out long size) =>
            long.TryParse(text.TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture, out size);

        if (shape.Split(['(', ')', ',', ' '], StringSplitOptions.RemoveEmptyEntries) is not [string first, string second]
            || !TrySize(first, out long rows) || !TrySize(second, out long columns))
        {
            throw source.Error($"the shape {TextSource.Quote(shape)} is not that of a matrix. Save the array after .reshape(rows, columns).");
        }

        MatrixLimits.Check(source, 0, rows, columns);
        return ((int)rows, (int)columns);
    }

    private static Decoder? DecoderOf(string kindAndSize) => kindAndSize switch
    {
        "f8" => item => MemoryMarshal.Read<double>(item),
        "f4" => item => MemoryMarshal.Read<float>(item),
        "f2" => item => (double)MemoryMarshal.Read<Half>(item),
        "i8" => item => MemoryMarshal.Read<long>(item),
        "i4" => item => MemoryMarshal.Read<int>(item),
        "i2" => item => MemoryMarshal.Read<short>(item),
        "i1" => item => (sbyte)item[0],
        "u8" => item => MemoryMarshal.Read<ulong>(item),
        "u4" => item => MemoryMarshal.Read<uint>(item),
        "u2" => item => MemoryMarshal.Read<ushort>(item),
        "u1" => item => item[0],
        "b1" => item => item[0] == 0 ? 0 : 1,
        _ => null,
    };

    private static void ReadAll(TextSource source, Span<byte> bytes)
    {
        if (!source.TryReadBytes(bytes))
        {
            throw source.Error("the NumPy file is cut off.");
        }
    }

    [GeneratedRegex("""['"](?<key>\w+)['"]\s*:\s*(?<value>'[^']*'|"[^"]*"|\([^()]*\)|\[[^\[\]]*\]|\w+)""")]
    private static partial Regex Entry();
}
