namespace RescaledLp.Fast;

/// <summary>How a cone is searched. All but the first are initial phases of the paper's loop, and take any <see cref="ConeRescaling"/>.</summary>
public enum ConeMethod
{
    /// <summary>
    /// Changes the norm at every step. It is the fastest, and is not from the paper. It has no proven bound, so it hands over to
    /// <see cref="Spectral"/> with multi-rank rescaling if it does not finish.
    /// </summary>
    Eager,

    /// <summary>The paper's modified gradient descent, which projects the gradient on an eigenspace of the Hessian: Õ(n) steps a phase.</summary>
    Spectral,

    /// <summary>Standard gradient descent, or multiplicative weights: Õ(n²) steps a phase.</summary>
    Gradient,

    /// <summary>Soheili and Peña's smooth perceptron: Õ(n) steps a phase.</summary>
    SmoothPerceptron,

    /// <summary>The classical perceptron, as a baseline: O(n²) steps a phase.</summary>
    Perceptron,
}
