using FsCheck;
using FsCheck.Fluent;
using FsCheck.Xunit;
using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests.Cones.Paper;

/// <summary>A small feasible cone that a phase solves without rescaling only by luck.</summary>
public sealed record ThinCone(bool IsGraded, int Columns, int RowsPerColumn, int Decades, int Seed)
{
    public static Arbitrary<ThinCone> Arbitrary() => (
        from isGraded in Gen.Elements(false, true)
        from columns in Gen.Choose(2, 7)
        from rowsPerColumn in Gen.Choose(2, 5)
        from decades in Gen.Choose(4, 6)
        from seed in Gen.Choose(1, 1_000_000)
        select new ThinCone(isGraded, columns, rowsPerColumn, decades, seed)).ToArbitrary();

    public double[,] Make() => IsGraded
        ? ConeFamilies.Graded(RowsPerColumn * Columns, Columns, Seed, Math.Pow(10, -Decades))
        : ConeFamilies.Needle(RowsPerColumn * Columns, Columns, Seed, Math.Pow(10, -Decades));
}

/// <summary>A seeded property over thin cones.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class LemmaAttribute : PropertyAttribute
{
    public LemmaAttribute() => (Replay, MaxTest, Arbitrary) = ("2016,11", 15, [typeof(ThinCone)]);
}
