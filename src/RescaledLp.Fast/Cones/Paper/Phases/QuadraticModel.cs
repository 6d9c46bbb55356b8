using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Cones.Paper.Phases;

/// <summary>
/// What y and M say of a move εp without reading a row: Φ falls to 1 − ε·y·p + ε²·pᵀMp/2 of itself, and y becomes y − εMp.
/// A change is the square of the factor that this gives the paper's measure, Φ·‖∇Φ‖.
/// </summary>
internal readonly struct QuadraticModel
{
    /// <summary>y·y, y·p, pᵀMp, y·Mp and ‖Mp‖².</summary>
    private readonly double gradientSquare, slope, curvature, alignment, curvedSquare;

    [MethodImpl(Jit.Inline)]
    private QuadraticModel(double gradientSquare, double slope, double curvature, double alignment, double curvedSquare) =>
        (this.gradientSquare, this.slope, this.curvature, this.alignment, this.curvedSquare) = (gradientSquare, slope, curvature, alignment, curvedSquare);

    /// <summary>The model along p, given y, ‖y‖ and Mp.</summary>
    [MethodImpl(Jit.Inline)]
    public static QuadraticModel Along<V>(Block<V> direction, Block<V> curved, Block<V> gradient, double gradientNorm)
        where V : unmanaged, ILanes<V>
    {
        V slope = default, curvature = default, alignment = default, curvedSquare = default;
        for (int j = 0; j < direction.Length; j += V.Count)
        {
            V p = direction.At(j), bent = curved.At(j), y = gradient.At(j);
            slope += y * p;
            curvature += p * bent;
            alignment += y * bent;
            curvedSquare += bent * bent;
        }

        return new(gradientNorm * gradientNorm, V.Sum(slope), V.Sum(curvature), V.Sum(alignment), V.Sum(curvedSquare));
    }

    /// <summary>Whether the angle between y and Mp has at least this cosine.</summary>
    [MethodImpl(Jit.Inline)]
    public bool IsAligned(double cosine) => alignment >= cosine * Math.Sqrt(gradientSquare * curvedSquare);

    /// <summary>The paper's ε, with a = 1.</summary>
    [MethodImpl(Jit.Inline)]
    public double PaperLength(double logN) => Math.Min(Math.Sqrt(gradientSquare / curvedSquare) / (4 * logN * logN), 1 / (2 * logN));

    /// <summary>The better of the lengths that are best for Φ and for ‖∇Φ‖, and the change that it predicts.</summary>
    [MethodImpl(Jit.Inline)]
    public (double Length, double Change) Predict(double longest)
    {
        double forPotential = double.MinNative(slope / curvature, longest), forGradient = double.MinNative(alignment / curvedSquare, longest);
        double first = Change(forPotential), second = Change(forGradient);
        return first < second ? (forPotential, first) : (forGradient, second);
    }

    /// <summary>A lower bound on the true change, for ‖εp‖ ≤ 1: Φ is convex, and the model of y errs by at most ε²·pᵀMp.</summary>
    [MethodImpl(Jit.Inline)]
    public double Floor(double length)
    {
        double gradient = Math.Sqrt(GradientSquareAt(length)) - (length * length * curvature), least = (1 - (length * slope)) * Math.Max(0, gradient);
        return least * least / gradientSquare;
    }

    [MethodImpl(Jit.Inline)]
    private double Change(double length)
    {
        double potential = 1 - (length * (slope - (length * curvature / 2)));
        return potential * potential * GradientSquareAt(length) / gradientSquare;
    }

    [MethodImpl(Jit.Inline)]
    private double GradientSquareAt(double length) => Math.Abs(gradientSquare - (length * ((2 * alignment) - (length * curvedSquare))));
}
