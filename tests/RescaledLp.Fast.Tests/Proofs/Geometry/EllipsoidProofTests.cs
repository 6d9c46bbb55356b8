using RescaledLp.Fast.Families;
using RescaledLp.Fast.Geometry;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Lanes;
using RescaledLp.Fast.Kernels.Products;
using RescaledLp.Fast.Proofs.Geometry;
using static RescaledLp.Fast.Tests.Sample;

namespace RescaledLp.Fast.Tests;

/// <summary>The right answer is the unit disc in the square |x|, |y| ≤ 1, with a weight of ½ on each side, which proves the ratio 2.</summary>
public class EllipsoidProofTests
{
    private static readonly Candidate Disc = new(
        Rows: [[1, 0], [-1, 0], [0, 1], [0, -1]], Lower: [-1, -1, -1, -1], Center: [0, 0], Frame: [[1, 0], [0, 1]], Weights: [0.5, 0.5, 0.5, 0.5]);

    [Fact]
    public void A_right_answer_passes_with_rounding_counted_against_it()
    {
        InnerEllipsoid ellipsoid = Check(Disc)!;

        Assert.InRange(ellipsoid.Ratio, Math.BitIncrement(2), 2 + 1e-12);
        Assert.InRange(ellipsoid.Transform[0, 0], 1 - 1e-12, Math.BitDecrement(1));
        Assert.Null(Check(Disc, budget: Cancelled()));
    }

    [Fact]
    public void A_ratio_above_the_largest_is_refused() => Assert.Null(Check(Disc, largestRatio: 1.99));

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public void A_centre_that_is_not_inside_is_refused_though_the_row_has_no_weight(double side) => Assert.Null(Check(With([1, 0], side, 0)));

    [Fact]
    public void A_row_of_zeros_is_passed_over_only_if_it_holds()
    {
        Assert.NotNull(Check(With([0, 0], 0, 0)));
        Assert.Null(Check(With([0, 0], 1, 0)));
        Assert.Null(Check(With([0, 0], -1, 0) with { Equality = 4 }));
    }

    [Fact]
    public void An_equality_is_left_to_the_proof_of_the_hull_and_its_weight_proves_nothing() =>
        Assert.Equal(2.5, Check(With([1, 0], 0, 0.5) with { Equality = 4 })!.Ratio, 1e-12);

    [Fact]
    public void Where_plain_rounding_leaves_no_room_the_slacks_are_taken_in_twice_the_precision()
    {
        // The plain product puts the centre midway between the sides, and in truth it is nearer one.
        Candidate far = Disc with { Rows = [[3, 0], [-3, 0], [0, 1], [0, -1]], Frame = [[1 / 3.0, 0], [0, 1]] };
        far = far with { Center = [(3e13 + 1) / 3, 0], Lower = [3e13, -3e13 - 2, -1, -1] };
        double off = Math.Abs(Math.FusedMultiplyAdd(3, far.Center[0], -3e13 - 1));

        Assert.True(off > 1e-3);
        Assert.Equal((1 - off) / 3, Check(far, largestRatio: 2.05)!.Transform[0, 0], 1e-12);
    }

    [Fact]
    public void A_nearer_row_shrinks_the_ellipsoid_and_raises_the_ratio()
    {
        InnerEllipsoid ellipsoid = Check(With([3, 4], -2.5, 0))!;

        Assert.Equal(0.5, ellipsoid.Transform[1, 1], 1e-12);
        Assert.Equal(8, ellipsoid.Ratio, 1e-12);
    }

    [Fact]
    public void A_negative_weight_is_refused() => Assert.Null(Check(With([1, 0], -1e9, -0.5)));

    [Fact]
    public void Lopsided_weights_prove_less()
    {
        Assert.Equal(2.2 / 0.8, Check(Disc with { Weights = [0.6, 0.4, 0.5, 0.5] })!.Ratio, 1e-12);
        Assert.Null(Check(Disc with { Rows = [[1, 0], [1, 0], [0, 1], [0, 1]] }));
    }

    [Fact]
    public void A_direction_with_little_weight_proves_less()
    {
        Assert.Equal(1.25 / 0.25, Check(Disc with { Weights = [0.5, 0.5, 0.125, 0.125] })!.Ratio, 1e-12);
        Assert.Null(Check(Disc with { Weights = [0.5, 0.5, 0, 0] }));
    }

    [Fact]
    public void A_strip_is_not_taken_for_a_body() =>
        Assert.Null(Check(Disc with { Rows = [[1, 1], [-1, -1], [1, 1], [-1, -1]], Weights = [0.25, 0.25, 0.25, 0.25] }));

    [Fact]
    public void A_slack_that_is_all_rounding_is_refused() =>
        Assert.Null(Check(Disc with { Center = [4e15, 0], Lower = [4e15 - 1, -4e15 - 1, -1, -1] }));

    [Theory]
    [InlineData(1e11, 1)]
    [InlineData(0, 1e11)]
    public void What_passes_lies_inside_in_exact_arithmetic(double distance, double skew) => Assert.All(Enumerable.Range(0, 50), seed =>
    {
        Random random = new(seed);
        double a = 1 + random.NextDouble(), b = skew * random.NextDouble();
        double[] center = [distance * random.NextDouble(), 0];
        double[][] rows = [[a, b], [-a, -b], [0, 1], [0, -1]];
        double[] lower = [.. rows.Select(row => Dot(row, center) - 1)];
        double[,] transform = Check(Disc with { Rows = rows, Lower = lower, Center = center, Frame = [[1 / a, -b / a], [0, 1]] })!.Transform;

        Assert.All(rows, (row, i) =>
        {
            Dyadic slack = Dyadic.Dot(row, center) - lower[i];
            Dyadic first = Dyadic.Dot(row, [transform[0, 0], transform[1, 0]]), second = Dyadic.Dot(row, [transform[0, 1], transform[1, 1]]);
            Assert.Equal(1, ((slack * slack) - (first * first) - (second * second)).Sign);
        });
    });

    [Fact]
    public void Terms_that_cancel_in_the_frame_count_as_error() =>
        Assert.Null(Check(Disc with { Rows = [[1, 1e16], [-1, -1e16], [0, 1], [0, -1]], Frame = [[1, -1e16], [0, 1]] }, largestRatio: 1e9));

    [Fact]
    public void The_error_of_a_slack_is_charged_to_the_reach_the_drift_and_the_eigenvalue()
    {
        // The first two slacks are known to 4 roundings of 2^44, which is 1/128, so their rows are known to 1/127.
        double far = Math.ScaleB(1, 43), error = 1 / 127.0, reach = 1 + error, room = (Math.Pow(1 - error, 2) / reach) - error;

        Assert.Equal(((2 * reach) + error) / room, Check(Disc with { Center = [far, 0], Lower = [far - 1, -far - 1, -1, -1] })!.Ratio, 1e-9);
    }

    [Fact]
    public void The_error_of_long_sums_is_charged_to_each_row_the_eigenvalue_and_the_ratio()
    {
        // Rows of zeros lengthen the sums, until their error is far above that of a slack.
        double[] zeros = new double[20_000];
        Candidate tall = Disc with { Rows = [.. Disc.Rows, .. zeros.Select(_ => new double[2])], Lower = [.. Disc.Lower, .. zeros], Weights = [.. Disc.Weights, .. zeros] };
        double error = zeros.Length * BoundedProducts<Lanes128>.Roundoff, reach = 1 + error, drift = 2 * error;
        double eigenvalue = Math.Pow(Math.Sqrt(1 - (2 * error)) - (Math.Sqrt(2) * error), 2);

        Assert.Equal(((2 * reach) + drift) / ((eigenvalue / reach) - drift) * (1 + error), Check(tall)!.Ratio, error / 2);
    }

    private static Candidate With(double[] row, double side, double weight) =>
        Disc with { Rows = [.. Disc.Rows, row], Lower = [.. Disc.Lower, side], Weights = [.. Disc.Weights, weight] };

    private static InnerEllipsoid? Check(Candidate given, double largestRatio = 100, Budget? budget = null)
    {
        Passes<Lanes128> passes = new(1, budget ?? new());
        EllipsoidProof<Lanes128> proof = new(passes);
        GeometryRun memory = new(null, default);
        memory.Allocate(workspace =>
        {
            passes.Carve(workspace, given.Rows.Length, 2, 2);
            proof.Carve(workspace, given.Rows.Length, 2, 2);
        });
        Polyhedron body = new(Matrix(given.Rows), given.Lower, given.Rows.Select((_, i) => i == given.Equality).ToArray());
        InnerEllipsoid? ellipsoid = proof.Check(body, given.Center, Matrix(given.Frame), given.Weights, largestRatio);
        GC.KeepAlive(memory);
        return ellipsoid;
    }

    private sealed record Candidate(double[][] Rows, double[] Lower, double[] Center, double[][] Frame, double[] Weights, int Equality = -1);
}
