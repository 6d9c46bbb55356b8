using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Proofs.Geometry;
using static RescaledLp.Fast.Tests.Sample;

namespace RescaledLp.Fast.Tests;

public class PolyhedronProofTests
{
    /// <summary>x ≥ b₀, −x ≥ b₁ and y ≥ b₂.</summary>
    private static readonly double[][] Strip = [[1, 0], [-1, 0], [0, 1]];

    [Fact]
    public void Right_answers_pass_unless_the_check_is_interrupted()
    {
        bool[] Check(Budget budget) =>
        [
            PolyhedronProof.IsEmpty(Body(Strip, [2, -1, 0]), [1, 1, 0], budget),
            PolyhedronProof.IsFlat(Body(Strip, [1, -1, 0]), [1, 5], [1, 1, 0], budget),
            PolyhedronProof.IsUnbounded(Body(Strip, [1, -2, 0]), [1.5, 5], [0, 1], budget),
        ];

        Assert.Equal([true, true, true], Check(new()));
        Assert.Equal([false, false, false], Check(Cancelled()));
    }

    [Fact]
    public void Weights_that_do_not_cancel_are_refused()
    {
        Assert.False(PolyhedronProof.IsEmpty(Body(Strip, [2, -1, 0]), [1, 1, 1e-11], new()));
        Assert.False(PolyhedronProof.IsFlat(Body(Strip, [1, -1, 0]), [1, 0], [1, 1, 1e-11], new()));
    }

    [Fact]
    public void Weights_whose_terms_overflow_are_refused() =>
        Assert.False(PolyhedronProof.IsEmpty(Body([[1e308], [-0.9e308]], [1, 1]), [1, 1], new()));

    [Fact]
    public void Only_an_equality_takes_a_negative_weight()
    {
        Assert.False(PolyhedronProof.IsEmpty(Body([[1], [1]], [2, 1]), [1, -1], new()));
        Assert.True(PolyhedronProof.IsEmpty(Body([[1], [1]], [2, 1], 1), [1, -1], new()));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1)]
    [InlineData(1 + 3e-16)]
    public void A_set_is_empty_only_by_a_gap_beyond_rounding(double least) =>
        Assert.False(PolyhedronProof.IsEmpty(Body(Strip, [least, -1, 0]), [1, 1, 0], new()));

    [Fact]
    public void A_gap_that_the_weights_own_error_makes_is_refused() =>
        Assert.False(PolyhedronProof.IsEmpty(Body(Strip, [1e9, -1e9, 0]), [1 + 1e-13, 1, 0], new()));

    [Fact]
    public void A_set_with_room_between_its_sides_is_not_flat() =>
        Assert.False(PolyhedronProof.IsFlat(Body(Strip, [1, -1 - 1e-11, 0]), [1, 5], [1, 1, 0], new()));

    [Fact]
    public void A_row_with_a_weight_must_be_tight_at_the_point_however_light_it_is() =>
        Assert.False(PolyhedronProof.IsFlat(Body(Strip, [1, -1, 0]), [1, 5], [1, 1, 1e-20], new()));

    [Theory]
    [InlineData(0, true)]
    [InlineData(0.01, false)]
    [InlineData(-0.01, false)]
    public void Misses_that_each_far_row_excuses_may_not_add_up_along_a_chain(double miss, bool passes)
    {
        const int n = 10;
        double[][] chain = [.. Enumerable.Range(0, n + 1).Select(i => Enumerable.Range(0, n).Select(j => j == i ? 1.0 : j == i - 1 ? -1 : 0).ToArray())];
        double[] point = [.. Enumerable.Range(1, n).Select(j => 1e12 + (j * miss))], lower = [1e12, .. new double[n - 1], -point[^1]];

        Assert.Equal(passes, PolyhedronProof.IsFlat(Body(chain, lower), point, [.. chain.Select(_ => 1.0)], new()));
    }

    [Theory]
    [InlineData(0.01, true)]
    [InlineData(1, false)]
    public void A_far_point_is_excused_only_its_rounding(double miss, bool passes) =>
        Assert.Equal(passes, PolyhedronProof.IsUnbounded(Body(Strip, [1e12, -2e12, 0]), [1e12 - miss, 5], [0, 1], new()));

    [Fact]
    public void A_ray_must_keep_an_equality_from_both_sides() => Assert.False(PolyhedronProof.IsUnbounded(Body([[1]], [1], 0), [1], [1], new()));

    [Fact]
    public void A_flat_set_needs_an_equality_that_is_not_a_row_of_zeros()
    {
        Assert.False(PolyhedronProof.IsFlat(Body([[1], [0]], [1, 0]), [1], [0, 0], new()));
        Assert.False(PolyhedronProof.IsFlat(Body([[1], [0]], [1, 0], 1), [1], [0, 1], new()));
        Assert.True(PolyhedronProof.IsFlat(Body([[1], [0]], [1, 0], 0), [1], [0, 0], new()));
    }

    [Theory]
    [InlineData(1, -1e-9)]
    [InlineData(1 - 1e-10, 5)]
    [InlineData(1, double.PositiveInfinity)]
    public void A_point_outside_is_refused(double x, double y)
    {
        Assert.False(PolyhedronProof.IsFlat(Body(Strip, [1, -1, 0]), [x, y], [1, 1, 0], new()));
        Assert.False(PolyhedronProof.IsUnbounded(Body(Strip, [1, -2, 0]), [x, y], [0, 1], new()));
    }

    [Fact]
    public void A_point_must_meet_an_equality_from_both_sides() => Assert.False(PolyhedronProof.IsFlat(Body([[1]], [1], 0), [2], [0], new()));

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, -1)]
    [InlineData(-1e-9, 1)]
    [InlineData(1.5, 1)]
    public void A_ray_that_is_zero_or_leaves_is_refused(double x, double y) =>
        Assert.False(PolyhedronProof.IsUnbounded(Body(Strip, [1, -2, 0]), [1.5, 5], [x, y], new()));

    [Fact]
    public void A_point_and_a_ray_must_be_finite_where_no_row_looks()
    {
        Assert.False(PolyhedronProof.IsUnbounded(new Polyhedron(new double[0, 1], [], []), [0], [double.NaN], new()));
        Assert.False(PolyhedronProof.IsUnbounded(new Polyhedron(new double[0, 1], [], []), [double.NaN], [1], new()));
    }

    private static Polyhedron Body(double[][] rows, double[] lower, params int[] equalities) =>
        new(Matrix(rows), lower, rows.Select((_, i) => equalities.Contains(i)).ToArray());
}
