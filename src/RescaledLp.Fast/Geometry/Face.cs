namespace RescaledLp.Fast.Geometry;

/// <summary>The rows of Ax ≥ 0 split into those that can be made positive and those that cannot, with both proofs checked.</summary>
/// <param name="IsStrict">One entry a row: whether it can be made positive.</param>
/// <param name="Point">Positive on the rows that are strict, and zero on the rest. Empty if no row is strict.</param>
/// <param name="Certificate">Weights that cancel the rows: zero where they are strict, positive elsewhere. Empty if all are strict.</param>
/// <param name="Residual">How nearly the certificate cancels, or 0 without one.</param>
internal sealed record Face(bool[] IsStrict, double[] Point, double[] Certificate, double Residual);
