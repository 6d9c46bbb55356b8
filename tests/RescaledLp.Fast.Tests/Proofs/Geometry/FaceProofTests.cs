using RescaledLp.Fast.Geometry;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Lanes;
using RescaledLp.Fast.Proofs.Geometry;
using static RescaledLp.Fast.Tests.Sample;

namespace RescaledLp.Fast.Tests;

/// <summary>In <see cref="Tied"/> the threshold 1 separates the outer rows, and the middle two contradict each other.</summary>
public class FaceProofTests
{
    private static readonly double[][] Tied = [[0], [1], [1], [2]];
    private static readonly bool[] Labels = [false, false, true, true], Outer = [true, false, false, true];

    [Fact]
    public void A_right_answer_passes()
    {
        Assert.True(IsPoint(Tied, Labels, [1, -1], Outer));
        Assert.True(IsCertificate(Tied, Labels, [0, 1, 1, 0], Outer));
    }

    [Fact]
    public void A_strict_row_on_the_wrong_side_is_refused()
    {
        Assert.False(IsPoint(Tied, [true, false, true, true], [1, -1], Outer));
        Assert.False(IsPoint(Tied, [false, false, true, false], [1, -1], Outer));
    }

    [Fact]
    public void A_tight_row_may_not_be_negative_either() => Assert.False(IsPoint([[1, -1]], [], [1, 2], [false]));

    [Fact]
    public void A_strict_row_on_the_hyperplane_is_refused() => Assert.False(IsPoint(Tied, Labels, [1, -1], [true, true, true, true]));

    [Fact]
    public void A_point_that_is_not_finite_is_refused() => Assert.False(IsPoint([[1e-300, 1]], [true], [double.PositiveInfinity, 1, 0], [true]));

    [Fact]
    public void The_exact_sign_decides_where_rounding_hides_it()
    {
        // 3 times the double nearest 1/3 rounds to 1, and is less.
        Assert.True(IsPoint([[3]], [false], [1 / 3.0, -1], [true]));
        Assert.False(IsPoint([[3]], [true], [1 / 3.0, -1], [true]));

        // 1 - 2^-60 rounds up to 1, and the true sum with -1 + 2^-61 is negative.
        Assert.False(IsPoint([[1, -Math.ScaleB(1, -60), -1]], [true], [1, 1, 1, Math.ScaleB(1, -61)], [true]));
    }

    [Fact]
    public void A_row_without_a_label_is_strict_only_beyond_its_rounding()
    {
        Assert.True(IsPoint([[1, -1]], [], [1 + 1e-14, 1], [true]));
        Assert.False(IsPoint([[1, -1]], [], [Math.BitIncrement(1), 1], [true]));
    }

    [Theory]
    [InlineData(1e-11, true)]
    [InlineData(4e-11, false)]
    [InlineData(-4e-11, false)]
    public void A_tight_row_must_cancel_its_own_terms(double miss, bool passes) =>
        Assert.Equal(passes, IsPoint(Tied, Labels, [1, miss - 1], Outer));

    [Fact]
    public void A_tight_row_whose_terms_overflow_is_refused() => Assert.False(IsPoint([[1e308, -0.9e308]], [], [1, 1], [false]));

    [Theory]
    [InlineData(0, true)]
    [InlineData(5e-7, true)]
    [InlineData(2e-6, false)]
    [InlineData(-2e-6, false)]
    public void A_tight_row_must_lie_far_nearer_than_the_nearest_strict_one(double miss, bool passes) =>
        Assert.Equal(passes, IsPoint([[1e9 + 100], [1e9 + 1], [1e9 + miss], [1e9 + 100]], [true, true, true, true], [1, -1e9], [true, true, false, true]));

    [Fact]
    public void A_margin_of_one_counts_beside_terms_whose_plain_error_is_larger() =>
        Assert.True(IsPoint([[4e15 + 1], [4e15]], [true, true], [1, -4e15], [true, false]));

    [Fact]
    public void Rounding_does_not_hide_how_far_a_tight_row_lies() =>
        Assert.False(IsPoint([[3e12 + 3], [3e12]], [true, true], [1 / 3.0, -1e12], [true, false]));

    [Theory]
    [InlineData(1e-12, true)]
    [InlineData(4e-12, false)]
    public void Weights_must_cancel(double miss, bool passes) => Assert.Equal(passes, IsCertificate(Tied, Labels, [0, 1, 1 + miss, 0], Outer));

    [Fact]
    public void Weights_must_cancel_the_intercept() => Assert.False(IsCertificate([[1], [2]], [true, false], [2, 1], [false, false]));

    [Fact]
    public void A_large_column_does_not_hide_a_small_one()
    {
        double[][] rows = [[1e20, 1], [-1e20, 1]];

        Assert.True(IsCertificate(rows, [], [1, 1], [false, false]));
        Assert.False(IsCertificate(rows, [], [1, 1], [false, false], scale: [1e-20, 1]));
    }

    [Theory]
    [InlineData(1e-20)]
    [InlineData(-1e-20)]
    public void A_weight_on_a_strict_row_is_refused(double weight) => Assert.False(IsCertificate(Tied, Labels, [weight, 1, 1, 0], Outer));

    [Theory]
    [InlineData(0)]
    [InlineData(-1e-20)]
    public void A_tight_row_without_a_positive_weight_is_refused(double weight) =>
        Assert.False(IsCertificate(Tied, Labels, [weight, 1, 1, 0], [false, false, false, true]));

    [Fact]
    public void An_interrupted_check_proves_nothing() => Assert.False(IsPoint(Tied, Labels, [1, -1], Outer, Cancelled()));

    private static bool IsPoint(double[][] rows, bool[] labels, double[] x, bool[] isStrict, Budget? budget = null) =>
        Run(rows, labels, x, budget, (proof, vector, _) => proof.IsPoint(new SignedRows(Matrix(rows), labels), vector, isStrict));

    private static bool IsCertificate(double[][] rows, bool[] labels, double[] weights, bool[] isStrict, double[]? scale = null) => Run(
        rows, labels, scale ?? [1, 1], null,
        (proof, vector, sum) => proof.IsCertificate(new SignedRows(Matrix(rows), labels), weights, isStrict, vector, sum, out _));

    private static bool Run(
        double[][] rows, bool[] labels, double[] values, Budget? budget, Func<FaceProof<Lanes128>, Block<Lanes128>, Block<Lanes128>, bool> check)
    {
        int n = new SignedRows(Matrix(rows), labels).Columns;
        Passes<Lanes128> passes = new(1, budget ?? new());
        FaceProof<Lanes128> proof = new(passes);
        Block<Lanes128> vector = default, sum = default;
        GeometryRun memory = new(null, default);
        memory.Allocate(workspace =>
        {
            passes.Carve(workspace, rows.Length, n, 0);
            proof.Carve(workspace, rows.Length, n);
            (vector, sum) = (workspace.Vector<Lanes128>(n), workspace.Vector<Lanes128>(n));
        });
        values.CopyTo(vector.Span);
        bool holds = check(proof, vector, sum);
        GC.KeepAlive(memory);
        return holds;
    }
}
