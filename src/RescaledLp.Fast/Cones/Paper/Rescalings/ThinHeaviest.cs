using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Cones.Paper.Rescalings;

/// <summary>Peña and Soheili's thin direction, the paper's baseline: the row of largest weight. It needs Δ = 1/(3m√n).</summary>
internal sealed class ThinHeaviest<V>(Walk<V> walk, PaperNorm<V> norm) : ThinDirection<V>(walk, norm)
    where V : unmanaged, ILanes<V>
{
    protected override double PromisedLength
    {
        [MethodImpl(Jit.Hot)]
        get => 1.0 / Walk.Rows.Rows;
    }

    [MethodImpl(Jit.Hot)]
    public override double Choose()
    {
        int heaviest = 0;
        for (int i = 1; i < Walk.Rows.Rows; i++)
        {
            heaviest = Walk.Weights[i] > Walk.Weights[heaviest] ? i : heaviest;
        }

        Vectors<V>.Scale(Walk.Weights[heaviest], Walk.Rows.Row(heaviest), Walk.TrialGradient);
        return Vectors<V>.Norm(Walk.TrialGradient);
    }
}
