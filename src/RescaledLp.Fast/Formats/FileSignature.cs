using System.Text;

namespace RescaledLp.Fast.Formats;

/// <summary>What the first bytes of a file say about it.</summary>
internal static class FileSignature
{
    private const int TarMagicStart = 257;

    /// <summary>Why a file of a well-known kind cannot be read, with the way out; null for any other file.</summary>
    public static string? Unreadable(ReadOnlySpan<byte> head) => head switch
    {
        [(byte)'P', (byte)'K', 3, 4, ..] => "this is a zip archive, such as .xlsx, .ods or .npz. Unpack it, or save the sheet as CSV.",
        [0xD0, 0xCF, 0x11, 0xE0, ..] => "this is an Excel workbook or another Office file. Save the sheet as CSV.",
        [(byte)'B', (byte)'Z', (byte)'h', _, (byte)'1', (byte)'A', (byte)'Y', ..] => "this is bzip2 data. Unpack it first: only gzip is read.",
        [0xFD, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', ..] => "this is xz data. Unpack it first: only gzip is read.",
        [0x28, 0xB5, 0x2F, 0xFD, ..] => "this is Zstandard data. Unpack it first: only gzip is read.",
        [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] => "this is a 7z archive. Unpack it first: only gzip is read.",
        { Length: > TarMagicStart } when head[TarMagicStart..].StartsWith("ustar"u8) && head[..TarMagicStart].Contains((byte)0) =>
            "this is a tar archive. Unpack it with 'tar -xf', and give one of its files.",
        _ => null,
    };

    /// <summary>The encoding of text with more than one byte to an ASCII character; null for any other file.</summary>
    public static Encoding? WideEncoding(ReadOnlySpan<byte> head) => head switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        [0x93, (byte)'N', ..] => null, // NumPy's binary format, whose numbers are full of zero bytes
        _ => UnmarkedUtf16(head),
    };

    // Digits and separators have a zero byte on the same side, which no text in an 8-bit encoding has.
    private static Encoding? UnmarkedUtf16(ReadOnlySpan<byte> head)
    {
        int pairs = head.Length / 2, littleEndian = 0, bigEndian = 0;
        for (int i = 0; i < pairs; i++)
        {
            littleEndian += head[2 * i] != 0 && head[(2 * i) + 1] == 0 ? 1 : 0;
            bigEndian += head[2 * i] == 0 && head[(2 * i) + 1] != 0 ? 1 : 0;
        }

        return 3 * littleEndian > pairs ? Encoding.Unicode : 3 * bigEndian > pairs ? Encoding.BigEndianUnicode : null;
    }
}
