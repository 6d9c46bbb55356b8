namespace RescaledLp.Fast;

/// <summary>Easy calls for Ax &gt; 0. They allocate a solver each time; a hot path keeps a <see cref="ConeSolver"/>.</summary>
public static partial class Cone
{
    /// <summary>Finds x with Ax &gt; 0, or a certificate that there is none.</summary>
    /// <exception cref="ArgumentException">An entry is NaN or infinite, or a sparse cone is too large for a method that needs it dense.</exception>
    public static ConeSolution Solve(MatrixView matrix, ConeOptions? options = null, SolveLimits limits = default) =>
        ConeSolver.For(matrix, options).SolveAndCopy(matrix, limits);
}
