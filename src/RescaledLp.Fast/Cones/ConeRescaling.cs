namespace RescaledLp.Fast;

/// <summary>How the paper's loop widens the cone when a phase ends without a point.</summary>
public enum ConeRescaling
{
    /// <summary>Adds a multiple of the Hessian to the norm, which stretches every thin direction at once.</summary>
    MultiRank,

    /// <summary>Doubles one thin direction, found with a random hyperplane.</summary>
    ThinRandom,

    /// <summary>Doubles one thin direction, found by conditional expectation.</summary>
    ThinDerandomized,

    /// <summary>Doubles the direction of the heaviest row. It is Peña and Soheili's, and needs much longer phases.</summary>
    ThinHeaviest,

    /// <summary>Never rescales, so the steps grow as a power of 1/ρ and a thin cone ends at the step limit.</summary>
    None,
}
