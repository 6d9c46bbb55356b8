using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Cones.Paper.Rescalings;

/// <summary>The thin direction of lem:gaussian: the rows on one side of a Gaussian hyperplane, drawn again until their sum is long.</summary>
internal sealed class ThinRandom<V>(Walk<V> walk, PaperNorm<V> norm, int seed) : ThinDirection<V>(walk, norm)
    where V : unmanaged, ILanes<V>
{
    /// <summary>The state of a SplitMix64 generator. System.Random cannot be seeded again without allocating.</summary>
    private ulong state;

    protected override double PromisedLength
    {
        [MethodImpl(Jit.Hot)]
        get => HyperplaneLength;
    }

    [MethodImpl(Jit.Hot)]
    public override void Reset()
    {
        base.Reset();
        state = (ulong)seed;
    }

    [MethodImpl(Jit.Hot)]
    public override double Choose()
    {
        double length;
        do
        {
            Vectors<V>.Fill(Walk.Direction, 0);
            for (int j = 0; j < Walk.Rows.Columns; j++)
            {
                // The Box–Muller transform.
                Walk.Direction[j] = Math.Sqrt(-2 * Math.Log(NextUniform())) * Math.Cos(Math.Tau * NextUniform());
            }

            Walk.MeasureRate();
            length = ChooseBetterSide();
        }
        while (length < PromisedLength && !Walk.Passes.Budget.Interrupted());
        return length;
    }

    /// <summary>A number in (0, 1].</summary>
    [MethodImpl(Jit.Inline)]
    private double NextUniform()
    {
        ulong bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return (((bits ^ (bits >> 31)) >> 11) + 1) / (double)(1L << 53);
    }
}
