namespace RescaledLp.Fast.Geometry.Polytopes;

/// <summary>A proposal for where a polytope lies, which no proof has seen yet.</summary>
/// <param name="Point">Strictly inside every row that is not tight. Empty if the set is.</param>
/// <param name="Certificate">One weight a row. They show the set to be empty, or else are positive on the inequalities that are tight everywhere.</param>
internal sealed record RelativeInterior(double[] Point, double[] Certificate);
