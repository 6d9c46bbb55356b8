namespace RescaledLp.Fast;

/// <summary>What a cone solve found, apart from its vectors.</summary>
public readonly record struct ConeResult
{
    /// <summary>How the solve ended.</summary>
    public ConeStatus Status { get; internal init; }

    /// <summary>The steps taken. In the paper's methods a rescaling counts as a step.</summary>
    public int Steps { get; internal init; }

    /// <summary>How often the norm H was changed. The eager method changes it at every step.</summary>
    public int Rescalings { get; internal init; }

    /// <summary>An upper bound on the certificate's ‖Σλᵢ Aᵢ‖ / Σλᵢ‖Aᵢ‖. It is 0 for a feasible answer, which is exact, and NaN without an answer.</summary>
    public double Residual { get; internal init; }
}
