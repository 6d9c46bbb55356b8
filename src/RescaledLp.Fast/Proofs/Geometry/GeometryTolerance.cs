namespace RescaledLp.Fast.Proofs.Geometry;

/// <summary>The shares of their terms' sizes to which sums must cancel. No change of units alters them.</summary>
internal static class GeometryTolerance
{
    /// <summary>For a certificate: the cone solver's default.</summary>
    public const double Certificate = 1e-12;

    /// <summary>For a row at a point or along a ray.</summary>
    public const double Row = 1e-11;
}
