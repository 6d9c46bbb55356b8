using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Kernels;

/// <summary>
/// A run of doubles in a <see cref="Workspace"/>, a whole number of vectors long. It is valid while that workspace is
/// reachable. Indices are checked in debug builds only.
/// </summary>
[method: MethodImpl(Jit.Inline)]
internal readonly unsafe struct Block<V>(double* start, int length)
    where V : unmanaged, ILanes<V>
{
    public readonly double* Start = start;

    /// <summary>The length with its padding.</summary>
    public readonly int Length = length;

    public Span<double> Span
    {
        [MethodImpl(Jit.Inline)]
        get => new(Start, Length);
    }

    public ref double this[int index]
    {
        [MethodImpl(Jit.Inline)]
        get
        {
            Debug.Assert((uint)index < (uint)Length, "The index is inside the block.");
            return ref Start[(uint)index];
        }
    }

    [MethodImpl(Jit.Inline)]
    public static implicit operator Span<double>(Block<V> block) => block.Span;

    [MethodImpl(Jit.Inline)]
    public static implicit operator ReadOnlySpan<double>(Block<V> block) => block.Span;

    /// <summary>Rounds a length up to whole vectors.</summary>
    [MethodImpl(Jit.Inline)]
    public static int Pad(int length) => (length + V.Count - 1) & -V.Count;

    /// <summary>The vector that starts at an index, which is a multiple of the lane count.</summary>
    [MethodImpl(Jit.Inline)]
    public ref V At(int index)
    {
        Debug.Assert(index >= 0 && index + V.Count <= Length, "The vector is inside the block.");
        return ref *(V*)(Start + (uint)index);
    }

    /// <summary>A part of the block. Both numbers are multiples of the lane count.</summary>
    [MethodImpl(Jit.Inline)]
    public Block<V> Slice(int offset, int count)
    {
        Debug.Assert(offset >= 0 && count >= 0 && offset + count <= Length, "The slice is inside the block.");
        return new(Start + offset, count);
    }
}
