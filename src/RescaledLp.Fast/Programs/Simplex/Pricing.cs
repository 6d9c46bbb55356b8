using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Sparse;

namespace RescaledLp.Fast.Programs.Simplex;

/// <summary>
/// The merit of each slot as the next pivot's, and the best of them. A long list also keeps the best of each section, so that a
/// sparse pivot never reads the whole of it.
/// </summary>
internal struct Pricing<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The slots in a section, and the most that are quicker to read whole.</summary>
    private const int Section = 128, Short = 2048;

    private Block<V> merits, sections;

    [MethodImpl(Jit.Inline)]
    public void Carve(Workspace workspace, int slots) =>
        (merits, sections) = (workspace.Vector<V>(slots), workspace.Vector<V>(slots > Short ? (slots / Section) + 1 : 0));

    /// <summary>Gives the slots of a group the merit gain² / weight. No gain means no candidate.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly void Set(int slot, V gain, V weight)
    {
        V merit = gain * gain / weight, largest = V.All(1e300);
        merits.At(slot) = V.Tag(V.Select(V.Greater(largest, merit), V.Max(merit, V.All(1e-300)), largest) & V.Greater(gain, default), slot);
    }

    /// <summary>Takes note that the merits of these groups were set.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly void Review(Groups<V> groups)
    {
        if (sections.Length > 0)
        {
            ReviewSections(groups);
        }
    }

    /// <summary>The best slot, or −1.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly int Best() => Tags.IndexIn(Largest(sections.Length > 0 ? sections : merits));

    [MethodImpl(Jit.Inline)]
    private static double Largest(Block<V> block)
    {
        V even = default, odd = default;
        int k = 0;
        for (; k + V.Count < block.Length; k += 2 * V.Count)
        {
            (even, odd) = (V.Max(even, block.At(k)), V.Max(odd, block.At(k + V.Count)));
        }

        return V.Largest(V.Max(even, k < block.Length ? V.Max(odd, block.At(k)) : odd));
    }

    [MethodImpl(Jit.Hot)]
    private readonly void ReviewSections(Groups<V> groups)
    {
        bool all = groups.Count >= sections.Length;
        for (int g = 0; g < (all ? sections.Length : groups.Count); g++)
        {
            int section = all ? g : groups[g] / Section, first = Math.Min(merits.Length, section * Section);
            sections[section] = Largest(merits.Slice(first, Math.Min(Section, merits.Length - first)));
        }
    }
}
