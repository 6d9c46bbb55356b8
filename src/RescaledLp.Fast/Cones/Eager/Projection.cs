using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Cones.Eager;

/// <summary>If Hp = λA, the weights λ − h∘Ap cancel the rows. They are a certificate once they have no negative entries to speak of.</summary>
internal static class Projection<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Writes their positive part, which may take the place of Ap, and returns its sum and that of the negative part.</summary>
    [MethodImpl(Jit.Inline)]
    public static (double Positive, double Negative) Clip(Block<V> weights, Block<V> rowWeights, Block<V> rate, Block<V> clipped)
    {
        V positive = default, negative = default;
        for (int i = 0; i < weights.Length; i += V.Count)
        {
            V projected = V.MultiplySubtract(rowWeights.At(i), rate.At(i), weights.At(i)), part = V.Max(projected, default);
            clipped.At(i) = part;
            positive += part;
            negative += part - projected;
        }

        return (V.Sum(positive), V.Sum(negative));
    }
}
