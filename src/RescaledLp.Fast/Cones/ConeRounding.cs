namespace RescaledLp.Fast;

/// <summary>
/// Coordinates x = T·u in which a cone is well rounded: a ball lies in both the cone and the unit ball, and grown by
/// <see cref="Ratio"/> it covers all that they share. Without a feasible status the arrays are empty and the numbers are NaN.
/// </summary>
public sealed class ConeRounding
{
    internal const double LargestRatioPerColumn = 100;

    internal ConeRounding(ConeSolution solution) => Solution = solution;

    /// <summary>The status and the steps, with a point of the cone or the certificate that it is empty.</summary>
    public ConeSolution Solution { get; }

    /// <summary>T, which is n×n and upper triangular.</summary>
    public double[,] Transform { get; internal init; } = new double[0, 0];

    /// <summary>The ball's centre, in the coordinates u.</summary>
    public double[] Center { get; internal init; } = [];

    /// <summary>The ball's radius, measured on the rows as given.</summary>
    public double InnerRadius { get; internal init; } = double.NaN;

    /// <summary>(1 + ‖centre‖)/radius, which is at most 100·n.</summary>
    public double Ratio { get; internal init; } = double.NaN;
}
