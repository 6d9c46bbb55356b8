using RescaledLp.Fast.Cones;

namespace RescaledLp.Fast;

public static partial class Cone
{
    /// <summary>
    /// Finds coordinates in which the cone Ax &gt; 0 is well rounded, or a certificate that it is empty. It runs the spectral method
    /// until Φ &lt; 1/e or, with <see cref="ConeMethod.Gradient"/>, takes fixed steps until Φ &lt; 1/m.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// An entry is NaN or infinite, or the options bound no ratio: a perceptron, the heaviest row, or no rescaling. Or the cone is
    /// sparse or wide, and its dense matrices would pass <see cref="ConeOptions.MaxFactorBytes"/>.
    /// </exception>
    public static ConeRounding Round(MatrixView matrix, ConeOptions? options = null, SolveLimits limits = default) =>
        new ConeRounder(matrix, options ?? ConeOptions.Default).Round(matrix, limits);
}
