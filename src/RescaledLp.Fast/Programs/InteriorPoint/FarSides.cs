using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Programs.Scaled;
using RescaledLp.Fast.Proofs.Programs;

namespace RescaledLp.Fast.Programs.InteriorPoint;

/// <summary>
/// Leaves the items that add little to the Gram matrix out of it: rows far from their sides if the program is tall, and columns
/// pressed against a bound if it is wide. On dense programs that is two thirds of the Gram work, and costs no steps.
/// </summary>
/// <remarks>
/// Such a side's s/z is stretched until its term vanishes, and the path makes up for that on the right-hand side. So the step
/// still meets the linear equations, and only estimates how that side's product s·z changes.
/// </remarks>
internal sealed class FarSides<V>(GivenProgram<V> given, ScaledProgram<V> scaled, Sides<V> sides)
    where V : unmanaged, ILanes<V>
{
    /// <summary>Shrinks a term below notice, and leaves half the digits to the side's own step.</summary>
    private const double Shrink = 1e-8;

    /// <summary>A term is left out if it is below this share of the k-th largest, where k is the Gram matrix's order.</summary>
    private const double FirstShare = 0.06;

    /// <summary>At a degenerate vertex many more than k sides become tight, and their terms grow past any fixed level. They must all stay.</summary>
    private const double HighestLevel = 1;

    /// <summary>A side whose distance the last direction cut by more than this share is closing in, however far it seems.</summary>
    private const double ClosingIn = 0.7;

    /// <summary>Smaller Gram matrices cost too little, and squarer programs have too few items to spare.</summary>
    private const int LeastOrder = 16, LeastAspect = 3;

    /// <summary>Terms are counted in half octaves, from 2⁻⁶⁴ to 2⁶⁴.</summary>
    private const int Bins = 256, FirstBin = (1023 - 64) * 2;

    private double share;

    /// <summary>For each side, the factor on its s/z.</summary>
    public Block<V> Stretch;

    /// <summary>Terms of the long side below this are left out. Zero if none is.</summary>
    public double Cut { get; private set; }

    /// <summary>The level below which sides were stretched.</summary>
    public double Level { get; private set; }

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace) => Stretch = sides.Room(workspace);

    [MethodImpl(Jit.Hot)]
    public void Reset()
    {
        share = scaled.Matrix.Columns >= LeastOrder && scaled.Matrix.Rows / LeastAspect >= scaled.Matrix.Columns ? FirstShare : 0;
        KeepAll();
    }

    [MethodImpl(Jit.Hot)]
    public void KeepAll()
    {
        (Cut, Level) = (0, 0);
        Vectors<V>.Fill(Stretch.Slice(0, sides.Level.Length), 1);
    }

    /// <summary>Leaves out fewer items from now on, after a step that suffered from it.</summary>
    [MethodImpl(Jit.Inline)]
    public void BackOff() => share /= 10;

    /// <summary>Chooses the far sides and changes their weights.</summary>
    /// <param name="weights">z/s for each side.</param>
    /// <param name="changes">The last direction's relative change of each side's s/τ if the program is tall, and of its z/τ if wide.</param>
    /// <param name="scratch">Room for the items.</param>
    [MethodImpl(Jit.Hot)]
    public void Choose(Block<V> weights, Block<V> changes, Block<V> scratch)
    {
        if (share == 0)
        {
            return;
        }

        Block<V> terms = scratch.Slice(0, sides.Sign.Length);
        sides.AddUp(weights, terms);
        for (int k = 0; k < terms.Length && !scaled.IsTall; k += V.Count)
        {
            terms.At(k) = V.All(1) / terms.At(k);
        }

        Level = Math.Min(HighestLevel, share * KthLargest(terms));
        Cut = 2 * Shrink * Level;
        int first = scaled.IsTall ? 0 : given.FirstColumn, end = first + scaled.Matrix.PaddedRows, second = terms.Length;
        V level = V.All(scaled.IsTall ? Level : 1 / Level), one = V.All(1);
        V stretch = V.All(scaled.IsTall ? 1 / Shrink : Shrink), factor = one / stretch;
        for (int k = first; k < end; k += V.Count)
        {
            V weight = weights.At(k), far = sides.IsPair.At(k) & (scaled.IsTall ? V.Greater(level, weight) : V.Greater(weight, level));
            far &= V.Greater(changes.At(k), V.All(-ClosingIn));
            Stretch.At(k) = V.Select(far, stretch, one);
            weights.At(k) = weight * V.Select(far, factor, one);
        }

        foreach (int item in sides.TwoSided)
        {
            bool far = item >= first && item < end && changes[second] > -ClosingIn
                && (scaled.IsTall ? weights[second] < Level : weights[second] * Level > 1 && Stretch[item] == 1);
            Stretch[second] = !far ? 1 : scaled.IsTall ? 1 / Shrink : Shrink;
            weights[second] /= Stretch[second];
            second++;
        }
    }

    [MethodImpl(Jit.Hot)]
    private double KthLargest(Block<V> terms)
    {
        Span<int> counts = stackalloc int[Bins];
        Count(terms.Span[..given.Rows], counts);
        Count(terms.Span.Slice(given.FirstColumn, given.Columns), counts);
        int bin = Bins - 1;
        for (int seen = counts[bin]; seen < scaled.Matrix.Columns && bin > 0; seen += counts[bin])
        {
            bin--;
        }

        return BitConverter.Int64BitsToDouble((long)(bin + FirstBin) << 51);
    }

    [MethodImpl(Jit.Inline)]
    private static void Count(ReadOnlySpan<double> terms, Span<int> counts)
    {
        foreach (double term in terms)
        {
            counts[Math.Clamp((int)(BitConverter.DoubleToInt64Bits(term) >> 51) - FirstBin, 0, Bins - 1)]++;
        }
    }
}
