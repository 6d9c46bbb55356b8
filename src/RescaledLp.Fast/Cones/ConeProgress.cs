namespace RescaledLp.Fast;

/// <summary>Where a cone solve stands as a step begins. Logarithms are natural.</summary>
public readonly record struct ConeProgress
{
    /// <summary>The step's number, from 1. A rescaling counts as a step.</summary>
    public int Step { get; internal init; }

    /// <summary>How often the norm H has been changed.</summary>
    public int Rescalings { get; internal init; }

    /// <summary>log Φ, where Φ = Σ exp(−Aᵢ·x) over the scaled rows. Below 0, x is in the cone.</summary>
    public double LogPotential { get; internal init; }

    /// <summary>‖λA‖ in the norm of H⁻¹, which for gradient methods is ‖∇Φ‖/Φ.</summary>
    public double GradientNorm { get; internal init; }

    /// <summary>
    /// The logarithm of the factor by which the cone's share of the unit ball has grown. The paper's methods give a proven
    /// lower bound. The eager method gives an estimate: the growth along the ray through its present point.
    /// </summary>
    public double LogVolumeGain { get; internal init; }
}
