using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Cones.Paper.Rescalings;

/// <summary>Peña and Soheili's thin direction, the paper's baseline: the row of largest weight. It needs Δ = 1/(3m√n).</summary>
internal sealed class ThinHeaviest<V>(DenseIterate<V> iterate, PaperNorm<V> norm) : ThinDirection<V>(iterate, norm)
    where V : unmanaged, ILanes<V>
{
    protected override double PromisedLength
    {
        [MethodImpl(Jit.Hot)]
        get => 1.0 / Iterate.RowCount;
    }

    [MethodImpl(Jit.Hot)]
    public override double Choose(Block<V> thin, in Scratch<V> scratch)
    {
        int heaviest = 0;
        for (int i = 1; i < Iterate.RowCount; i++)
        {
            heaviest = Iterate.Weights[i] > Iterate.Weights[heaviest] ? i : heaviest;
        }

        Vectors<V>.Scale(Iterate.Weights[heaviest], Iterate.Rows.Row(heaviest), thin);
        return Vectors<V>.Norm(thin);
    }
}
