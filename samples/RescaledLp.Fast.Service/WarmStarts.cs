namespace RescaledLp.Fast.Service;

/// <summary>The warm starts of the streams that were solved last. Each holds its stream's basis, so any pooled solver can go on from it.</summary>
internal sealed class WarmStarts(ServiceLimits limits)
{
    // The longest unused comes first.
    private readonly OrderedDictionary<string, LpWarmStart> idle = [];
    private readonly Lock gate = new();

    /// <summary>Lends out the stream's warm start. A stream that is new, forgotten or being solved right now gets an empty one.</summary>
    public LpWarmStart Rent(string stream)
    {
        lock (gate)
        {
            if (idle.Remove(stream, out LpWarmStart? start))
            {
                return start;
            }

            if (idle.Count >= limits.Streams)
            {
                start = idle.GetAt(0).Value;
                idle.RemoveAt(0);
                start.Clear();
                return start;
            }
        }

        return new(limits.Rows, limits.Columns);
    }

    /// <summary>A warm start stays usable however its solve ended.</summary>
    public void Return(string stream, LpWarmStart start)
    {
        lock (gate)
        {
            idle[stream] = start;
            if (idle.Count > limits.Streams)
            {
                idle.RemoveAt(0);
            }
        }
    }
}
