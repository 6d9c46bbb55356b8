namespace RescaledLp.Fast.Proofs.Geometry;

/// <summary>How nearly sums must cancel. The shares are of their terms' sizes, so that no change of units alters them.</summary>
internal static class GeometryTolerance
{
    /// <summary>For a certificate: the cone solver's default.</summary>
    public const double Certificate = 1e-12;

    /// <summary>For a row at a point or along a ray.</summary>
    public const double Row = 1e-11;

    /// <summary>The share that is put down to rounding, as in a linear program.</summary>
    public const double Rounding = 1e-14;

    /// <summary>The most that a row may miss beyond rounding, in its own units. Far from the origin, a share alone would excuse whole units.</summary>
    public const double OwnUnits = 1e-7;

    /// <summary>By how much a point may miss a row whose terms have this size.</summary>
    public static double Miss(double size) => Math.Min(Row * size, OwnUnits + (Rounding * size));
}
