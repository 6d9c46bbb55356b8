using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Factors;

namespace RescaledLp.Fast.Cones;

/// <summary>Counts a solve's rescalings across its methods, and tells the caller's callback of each step.</summary>
internal sealed class ConeTrace<V>(Budget budget, ScaledCone<V> cone, Action<ConeProgress>? progress)
    where V : unmanaged, ILanes<V>
{
    public int Rescalings { get; set; }

    public bool IsWanted
    {
        [MethodImpl(Jit.Inline)]
        get => progress is not null;
    }

    /// <summary><paramref name="scratch"/> has an entry for each row.</summary>
    [MethodImpl(Jit.Hot)]
    public void Report(Block<V> slack, double gradientNorm, double logVolumeGain, Block<V> scratch) => progress?.Invoke(new ConeProgress
    {
        Step = budget.Steps,
        Rescalings = Rescalings,
        LogPotential = Softmax<V>.Weights(slack, scratch),
        GradientNorm = gradientNorm,
        LogVolumeGain = logVolumeGain,
    });

    /// <summary>log(√det H · (‖x‖/‖x‖_H)ⁿ), given H's factor and x in the working coordinates: the growth of a thin cone around x.</summary>
    [MethodImpl(Jit.Hot)]
    public double LogVolumeGainAt(in PaddedMatrix<V> factor, Block<V> point)
    {
        double logDeterminant = Cholesky<V>.LogDeterminant(factor), before = 0, after = 0;
        for (int i = 0; i < factor.Rows; i++)
        {
            double plain = cone.FrameEntry(i, i) * point[i], stretched = Triangular<V>.RowTimes(factor, i, point);
            for (int j = i + 1; j < factor.Rows; j++)
            {
                plain += cone.FrameEntry(i, j) * point[j];
            }

            logDeterminant -= Math.Log(cone.FrameEntry(i, i));
            (before, after) = (before + (plain * plain), after + (stretched * stretched));
        }

        return after > 0 ? logDeterminant + (factor.Rows * Math.Log(before / after) / 2) : 0;
    }
}
