using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Proofs.Geometry;
using static RescaledLp.Fast.Tests.Sample;

namespace RescaledLp.Fast.Tests;

/// <summary>The right answer is the line x = y, z = 0. The first row is a declared equality, the next two imply one, and the last has slack.</summary>
public class HullProofTests
{
    private static readonly Candidate Line = new(
        Rows: [[1, -1, 0], [0, 0, 1], [0, 0, -1], [1, 0, 0]], Lower: [0, 0, 0, -1], Weights: [0, 1, 1, 0], Center: [0, 0, 0], Transform: [[1], [1], [0]],
        Basis: new([0, 1], [0, 2], [1, 0.25], new double[,] { { 1, 0 }, { 0, 4 } }));

    [Fact]
    public void A_right_answer_passes_unless_the_check_is_interrupted()
    {
        Assert.True(Holds(Line));
        Assert.False(Holds(Line, Cancelled()));
    }

    [Theory]
    [InlineData(1e-12, true)]
    [InlineData(1e-10, false)]
    [InlineData(-1e-10, false)]
    public void The_centre_must_lie_on_the_hull_beside_the_size_of_the_body(double miss, bool passes) =>
        Assert.Equal(passes, Holds(Line with { Center = [miss, 0, 0] }));

    [Theory]
    [InlineData(1, 1e-10, 0)]
    [InlineData(1, 0, 1e-20)]
    [InlineData(1e9, 1e-3, 0)]
    public void An_axis_that_leaves_a_declared_or_an_implied_equality_is_refused(double length, double declared, double implied) =>
        Assert.False(Holds(Line with { Transform = [[length + declared], [length], [implied]] }));

    [Fact]
    public void An_equality_that_the_weights_do_not_imply_is_refused() => Assert.False(Holds(Line with { Weights = [0, 1, 0, 0] }));

    [Fact]
    public void Too_few_axes_are_refused() => Assert.False(Holds(Line with { Transform = [[], [], []] }));

    [Fact]
    public void A_row_with_slack_does_not_count_towards_the_rank() => Assert.False(Holds(Line with
    {
        Transform = [[], [], []],
        Basis = new([0, 1, 3], [1, 2, 0], [1, 1, 1], new double[,] { { -1, 0, 1 }, { 0, 1, 0 }, { 0, 0, 1 } }),
    }));

    [Fact]
    public void Dependent_rows_do_not_count_towards_the_rank() => Assert.False(Holds(Line with
    {
        Transform = [[], [], []],
        Basis = new([0, 1, 2], [0, 2, 1], [1, 1, 1], new[,] { { 1, 0, 0 }, { 0, 0.5, -0.5 }, { 0, 0, 0 } }),
    }));

    [Fact]
    public void An_inverse_is_refused_if_rounding_could_hide_its_error() => Assert.False(Holds(new(
        Rows: [[1, 1], [1, Math.BitIncrement(1)]], Lower: [0, 0], Weights: [0, 0], Center: [0, 0], Transform: [[], []], Equalities: 2,
        Basis: new([0, 1], [0, 1], [1, 1], new double[,] { { (1L << 52) + 1, -(1L << 52) }, { -(1L << 52), 1L << 52 } }))));

    private static bool Holds(Candidate given, Budget? budget = null) => HullProof.Holds(
        new Polyhedron(Matrix(given.Rows), given.Lower, given.Rows.Select((_, i) => i < given.Equalities).ToArray()),
        given.Weights, given.Center, Matrix(given.Transform), given.Basis, budget ?? new());

    private sealed record Candidate(
        double[][] Rows, double[] Lower, double[] Weights, double[] Center, double[][] Transform, RowBasis Basis, int Equalities = 1);
}
