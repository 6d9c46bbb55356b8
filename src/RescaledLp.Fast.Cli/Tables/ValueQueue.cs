namespace RescaledLp.Fast.Cli;

/// <summary>Holds numbers until their count is known. It grows by blocks, where a doubling list would need three times the room.</summary>
internal sealed class ValueQueue
{
    // 512 KiB: large enough for the heap on which the collector moves nothing.
    private const int BlockLength = 1 << 16;

    private readonly Queue<double[]> blocks = new();
    private double[] last = [];
    private int written;
    private int taken;

    public void Add(double value)
    {
        if (written == last.Length)
        {
            (last, written) = (GC.AllocateUninitializedArray<double>(BlockLength), 0);
            blocks.Enqueue(last);
        }

        last[written++] = value;
    }

    /// <summary>Moves the oldest numbers into <paramref name="destination"/>. There must be enough to fill it.</summary>
    public void Take(Span<double> destination)
    {
        while (!destination.IsEmpty)
        {
            int count = Math.Min(destination.Length, BlockLength - taken);
            blocks.Peek().AsSpan(taken, count).CopyTo(destination);
            destination = destination[count..];
            taken = (taken + count) % BlockLength;
            if (taken == 0)
            {
                blocks.Dequeue();
            }
        }
    }
}
