using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Kernels;

/// <summary>A primal-dual point that has found its predictor: the Newton step that aims every product of a slack and its multiplier at zero.</summary>
internal interface IPredictedPath
{
    /// <summary>Replaces the step by one that aims every product at a target, and removes a share of the linear residuals.</summary>
    Falls Correct(double target, double closing);

    /// <summary>Goes these lengths along the corrected step.</summary>
    void Move(double primalLength, double dualLength, double closing);
}

/// <summary>The largest shares by which a full step lowers a slack and a multiplier. One of 1 reaches the boundary.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly struct Falls(double primal, double dual)
{
    public readonly double Primal = primal, Dual = dual, Largest = Math.Max(primal, dual);
}

/// <summary>Mehrotra's step, for every primal-dual path.</summary>
/// <param name="fraction">The share of the way to the boundary that a step goes.</param>
/// <param name="splitsSteps">Whether the primal and the dual half each go as far as they can.</param>
[method: MethodImpl(Jit.Inline)]
internal readonly struct PredictorCorrector(double fraction, bool splitsSteps)
{
    /// <summary>Centres by as much as the predictor fell short, corrects and moves. Returns the lesser length.</summary>
    [MethodImpl(Jit.Hot)]
    public double Advance(IPredictedPath path, Falls predicted, double meanProduct)
    {
        double shortfall = 1 - (1 / Math.Max(1, predicted.Largest)), centering = shortfall * shortfall * shortfall;
        Falls falls = path.Correct(centering * meanProduct, 1 - centering);
        double length = Length(falls.Largest);
        path.Move(splitsSteps ? Length(falls.Primal) : length, splitsSteps ? Length(falls.Dual) : length, 1 - centering);
        return length;
    }

    [MethodImpl(Jit.Inline)]
    private double Length(double fall) => Math.Min(1, fraction / fall);
}
