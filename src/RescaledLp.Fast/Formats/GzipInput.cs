using System.IO.Compression;

namespace RescaledLp.Fast.Formats;

/// <summary>Unpacks gzip, and refuses data that is cut off, corrupt or grows without end.</summary>
internal sealed class GzipInput : ForwardStream
{
    // Real tables and models shrink by 3 to 30 times. Small ones that shrink by more are cheap enough to read anyway.
    private const int MaxGrowth = 100;
    private const long AlwaysAllowedBytes = 128L << 20;

    private readonly PaddedStream packed;
    private readonly GZipStream gzip;
    private readonly string name;

    private GzipInput(PaddedStream packed, GZipStream gzip, string name)
        : base(default, gzip) => (this.packed, this.gzip, this.name) = (packed, gzip, name);

    public static ReadOnlySpan<byte> Magic => [0x1F, 0x8B];

    public static GzipInput Open(ReadOnlyMemory<byte> head, Stream rest, string name)
    {
        var packed = new PaddedStream(head, rest);
        return new GzipInput(packed, new GZipStream(packed, CompressionMode.Decompress), name);
    }

    public override int Read(Span<byte> buffer)
    {
        int count;
        try
        {
            count = base.Read(buffer);
        }
        catch (InvalidDataException error)
        {
            throw new InputFormatException(name, 0, $"the gzip data is {(packed.ReadsPastEnd > 0 ? "cut off" : "corrupt")}.", error);
        }

        if (packed.ReadsPastEnd > (count > 0 ? 0 : 1))
        {
            throw new InputFormatException(name, 0, "the gzip data is cut off.");
        }

        if (Position > AlwaysAllowedBytes && Position > MaxGrowth * packed.Position)
        {
            throw new InputFormatException(name, 0, $"the gzip data grows past the limit of {AlwaysAllowedBytes >> 20} MiB "
                + $"and {MaxGrowth} times its size. If that is meant, unpack it first.");
        }

        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            gzip.Dispose();
        }

        base.Dispose(disposing);
    }

    // GZipStream takes an early end of its input for the end of the data. So it gets one zero byte more: after whole data it
    // stops at that byte, while in cut-off data it unpacks the byte or asks for another.
    private sealed class PaddedStream(ReadOnlyMemory<byte> head, Stream rest) : ForwardStream(head, rest)
    {
        public int ReadsPastEnd { get; private set; }

        public override int Read(Span<byte> buffer)
        {
            int count = ReadsPastEnd > 0 ? 0 : base.Read(buffer);
            if (count > 0 || buffer.IsEmpty || ++ReadsPastEnd > 1)
            {
                return count;
            }

            buffer[0] = 0;
            return 1;
        }
    }
}
