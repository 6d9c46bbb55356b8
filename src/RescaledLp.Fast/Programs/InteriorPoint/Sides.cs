using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Programs.Scaled;

namespace RescaledLp.Fast.Programs.InteriorPoint;

/// <summary>
/// Every finite side of a row or bound as one row of Gx ≥ h. G is never formed. Each item's first side sits at the item's own
/// index, so that vector loops need no gathering; the upper sides of items that have two follow behind.
/// </summary>
internal sealed class Sides<V>(ScaledProgram<V> scaled)
    where V : unmanaged, ILanes<V>
{
    private Block<V> levelRoom, pairRoom;
    private IndexBlock twoSided;
    private int secondCount;

    /// <summary>For each item, 1 if its first side is a lower side or an equality, −1 if it is an upper side, and 0 if it is free.</summary>
    public Block<V> Sign;

    /// <summary>h.</summary>
    public Block<V> Level;

    /// <summary>A mask of the inequalities, which have a slack and a multiplier that must stay positive.</summary>
    public Block<V> IsPair;

    public int Pairs { get; private set; }

    /// <summary>The items that have a second side, in the order of those sides.</summary>
    public ReadOnlySpan<int> TwoSided
    {
        [MethodImpl(Jit.Inline)]
        get => twoSided.Span[..secondCount];
    }

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace)
    {
        Sign = workspace.Vector<V>(scaled.Unit.Length);
        levelRoom = Room(workspace);
        pairRoom = Room(workspace);
        twoSided = workspace.Indices(Sign.Length);
    }

    /// <summary>Room for a vector over the sides, however many items turn out to have two.</summary>
    [MethodImpl(Jit.Inline)]
    public Block<V> Room(Workspace workspace) => workspace.Vector<V>(2 * Sign.Length);

    [MethodImpl(Jit.Hot)]
    public void Load()
    {
        V infinity = V.All(double.PositiveInfinity), one = V.All(1), pairs = default;
        Span<int> seconds = twoSided.Span;
        int items = Sign.Length, count = 0;
        for (int k = 0; k < items; k += V.Count)
        {
            V lower = scaled.Lower.At(k), upper = scaled.Upper.At(k);
            V hasLower = V.Greater(infinity, V.Abs(lower)), hasUpper = V.Greater(infinity, V.Abs(upper)), apart = V.Greater(upper, lower);
            V sign = V.Select(hasLower, one, V.All(-1) & hasUpper), pair = apart & V.Greater(V.Abs(sign), default);
            Sign.At(k) = sign;
            levelRoom.At(k) = V.Select(hasLower, lower, (default(V) - upper) & hasUpper);
            pairRoom.At(k) = pair;
            pairs += one & pair;
            for (uint both = V.Bits(hasLower & hasUpper & apart); both != 0; both &= both - 1)
            {
                seconds[count++] = k + System.Numerics.BitOperations.TrailingZeroCount(both);
            }
        }

        (secondCount, Pairs) = (count, (int)V.Sum(pairs) + count);
        Level = levelRoom.Slice(0, items + Block<V>.Pad(count));
        IsPair = pairRoom.Slice(0, Level.Length);
        for (int e = 0; items + e < Level.Length; e++)
        {
            Level[items + e] = e < count ? -scaled.Upper[seconds[e]] : 0;
            IsPair[items + e] = BitConverter.Int64BitsToDouble(e < count ? -1 : 0);
        }
    }

    /// <summary>Adds up the weights of each item's sides.</summary>
    [MethodImpl(Jit.Hot)]
    public void AddUp(Block<V> onSides, Block<V> onItems)
    {
        Vectors<V>.Scale(1, onSides, onItems);
        int second = Sign.Length;
        foreach (int item in TwoSided)
        {
            onItems[item] += onSides[second++];
        }
    }

    /// <summary>Turns multipliers of sides into those of items, positive on a lower side.</summary>
    [MethodImpl(Jit.Hot)]
    public void Gather(Block<V> onSides, Block<V> onItems)
    {
        Vectors<V>.Multiply(onSides, Sign, onItems);
        int second = Sign.Length;
        foreach (int item in TwoSided)
        {
            onItems[item] -= onSides[second++];
        }
    }
}
