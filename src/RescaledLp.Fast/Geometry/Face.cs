namespace RescaledLp.Fast.Geometry;

/// <summary>The rows of Ax ≥ 0 split into those that can be made positive and those that cannot, with both proofs checked.</summary>
/// <param name="IsApart">One entry a row: whether it can be made positive.</param>
/// <param name="Point">Positive on the rows that are apart, and level on the rest. Empty if no row is apart.</param>
/// <param name="Certificate">Weights that cancel the rows: zero where they are apart, positive elsewhere. Empty if all are apart.</param>
/// <param name="Residual">How nearly the certificate cancels, or 0 without one.</param>
internal sealed record Face(bool[] IsApart, double[] Point, double[] Certificate, double Residual);
