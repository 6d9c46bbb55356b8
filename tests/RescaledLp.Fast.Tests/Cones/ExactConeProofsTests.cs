using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests.Cones;

/// <summary>The solver's tests are only as good as their checker, so it must be seen to fail.</summary>
public class ExactConeProofsTests
{
    [Theory]
    [InlineData(1e-300, true)]
    [InlineData(double.Epsilon, true)]
    [InlineData(0, false)]
    [InlineData(-1e-300, false)]
    public void A_margin_that_rounding_would_lose_decides_whether_a_point_is_inside(double margin, bool inside) =>
        Assert.Equal(inside, ExactConeProofs.IsInside(new[,] { { 1e300, margin, -1e300 } }, [1e300, 1e-300, 1e300]));

    [Theory]
    [InlineData(1e-300)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(1e300)]
    public void A_certificate_passes_just_inside_the_tolerance_and_fails_just_outside(double unit)
    {
        // The combination has the length 2 and the rows' lengths add up to 8.
        double[,] matrix = { { 3 * unit, 4 * unit }, { -1.8 * unit, -2.4 * unit } };
        Assert.True(ExactConeProofs.ProvesEmpty(matrix, [unit, unit], 0.25 + 1e-14));
        Assert.False(ExactConeProofs.ProvesEmpty(matrix, [unit, unit], 0.25 - 1e-14));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, -1)]
    public void Weights_that_are_all_zero_or_partly_negative_prove_nothing(double first, double second) =>
        Assert.False(ExactConeProofs.ProvesEmpty(new double[,] { { 1 }, { 1 } }, [first, second]));
}
