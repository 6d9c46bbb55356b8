namespace RescaledLp.Fast;

/// <summary>What the solve of a linear program found, apart from its vectors.</summary>
public readonly record struct LpResult
{
    /// <summary>How the solve ended.</summary>
    public LpStatus Status { get; internal init; }

    /// <summary>The optimal value with its offset, an infinity if the program is unbounded, and otherwise NaN.</summary>
    public double Objective { get; internal init; }

    /// <summary>The steps taken.</summary>
    public int Steps { get; internal init; }

    /// <summary>The largest relative error in the proof: always below 1e-7, and seldom above 1e-9. NaN without an answer.</summary>
    public double Residual { get; internal init; }
}
