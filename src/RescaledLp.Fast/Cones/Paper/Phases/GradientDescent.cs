using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Cones.Paper.Phases;

/// <summary>Standard gradient descent on Φ: x += y/2, which multiplies Φ by at most exp(−‖y‖²/4) (lem:phidecrease).</summary>
internal sealed class GradientDescent<V>(Walk<V> walk, bool literal) : Phase<V>(walk)
    where V : unmanaged, ILanes<V>
{
    private const double PaperLength = 0.5;

    /// <summary>Unless literal, doubles the paper's step while that lowers Φ further.</summary>
    [MethodImpl(Jit.Hot)]
    public override void Step()
    {
        Vectors<V>.Scale(1, Walk.Gradient, Walk.Direction);
        Walk.MeasureRate();
        double length = PaperLength;
        if (!literal)
        {
            double value = Walk.LogPotentialAt(length), longer;
            while (2 * length <= LongestSearch && !Walk.Passes.Budget.Interrupted() && (longer = Walk.LogPotentialAt(2 * length)) < value)
            {
                (length, value) = (2 * length, longer);
            }
        }

        Walk.Move(length);
    }
}
