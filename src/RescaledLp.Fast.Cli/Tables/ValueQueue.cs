using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Cli;

/// <summary>Holds numbers until their count is known. It grows by blocks, where a doubling list would need three times the room.</summary>
internal sealed class ValueQueue
{
    // A small table fits the first block. The others are large enough for the heap on which the collector moves nothing.
    private const int FirstBlockLength = 1 << 10;
    private const int BlockLength = 1 << 17;

    private readonly Queue<double[]> blocks = new();
    private double[] last = [];
    private int written;
    private int taken;

    [MethodImpl(Jit.Inline)]
    public void Add(double value)
    {
        if (written == last.Length)
        {
            (last, written) = (GC.AllocateUninitializedArray<double>(blocks.Count == 0 ? FirstBlockLength : BlockLength), 0);
            blocks.Enqueue(last);
        }

        last[written++] = value;
    }

    /// <summary>Moves the oldest numbers into <paramref name="destination"/>. There must be enough to fill it.</summary>
    public void Take(Span<double> destination)
    {
        while (!destination.IsEmpty)
        {
            double[] oldest = blocks.Peek();
            int count = Math.Min(destination.Length, oldest.Length - taken);
            oldest.AsSpan(taken, count).CopyTo(destination);
            destination = destination[count..];
            taken = (taken + count) % oldest.Length;
            if (taken == 0)
            {
                blocks.Dequeue();
            }
        }
    }
}
