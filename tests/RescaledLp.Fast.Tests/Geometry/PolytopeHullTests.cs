using RescaledLp.Fast.Families;
using static RescaledLp.Fast.Tests.Sample;

namespace RescaledLp.Fast.Tests;

/// <summary>Bodies that are flat, or far from the origin for their size.</summary>
public class PolytopeHullTests
{
    public static TheoryData<double, int> Schedules => new() { { 0, 3 }, { 1.7e6, 8 }, { 1.7e9, 5 }, { -1.7e9, 20 }, { 1.7e12, 4 }, { 1.7e12, 60 } };

    [Theory]
    [MemberData(nameof(Schedules))]
    public void A_schedule_is_empty_or_flat_by_one_unit_however_late_it_starts(double start, int tasks) => ForSeeds(random =>
    {
        (double[][] rows, double[] lower) = Schedule(random, start, tasks, spare: 0);
        PolytopeRounding flat = Polytope.Round(Matrix(rows), lower);
        PolytopeRounding point = Polytope.RoundWithinHull(Matrix(rows), lower);
        lower[^1]++;
        PolytopeRounding empty = Polytope.Round(Matrix(rows), lower);

        Assert.Equal((PolytopeStatus.Flat, PolytopeStatus.Infeasible), (flat.Status, empty.Status));
        Assert.Equal(start, flat.Center[0], 0.01);
        Assert.Equal((PolytopeStatus.Rounded, 0, start), (point.Status, point.Dimension, point.Center[0]));
        Assert.All([flat.Certificate, empty.Certificate], weights => Assert.All(weights, weight => Assert.Equal(1, weight / weights[0], 2e-12 * Math.Pow(tasks, 1.5))));
    });

    [Theory]
    [MemberData(nameof(Schedules))]
    public void A_schedule_with_a_unit_to_spare_for_each_task_is_rounded(double start, int tasks) => ForSeeds(random =>
    {
        (double[][] rows, double[] lower) = Schedule(random, start, tasks, spare: tasks + 1);
        PolytopeRounding rounding = Polytope.Round(Matrix(rows), lower);

        // The body is a simplex, whose centroid gives each row an equal share.
        CheckInside(rows, lower, [], rounding, tasks);
        Assert.Equal(start + 1, rounding.Center[0], 0.3);
    });

    [Theory]
    [InlineData(2, true)]
    [InlineData(4, true)]
    [InlineData(4, false)]
    [InlineData(7, false)]
    public void Doubly_stochastic_matrices_are_rounded_about_the_uniform_one(int order, bool isDeclared)
    {
        double[] Cells(Func<int, bool> has, double sign = 1) => [.. Enumerable.Range(0, order * order).Select(k => has(k) ? sign : 0)];
        IEnumerable<int> lines = Enumerable.Range(0, order);

        // Undeclared, the rows sum to at least one and the columns to at most one, which leaves no room in either.
        double[][] rows =
        [
            .. lines.Select(i => Cells(k => k / order == i)), .. lines.Select(j => Cells(k => k % order == j, -1)),
            .. Enumerable.Range(0, order * order).Select(cell => Cells(k => k == cell)),
        ];
        double[] lower = [.. lines.Select(_ => 1.0), .. lines.Select(_ => -1.0), .. new double[order * order]];
        int[] sums = [.. Enumerable.Range(0, 2 * order)];
        PolytopeRounding rounding = Polytope.RoundWithinHull(Matrix(rows), lower, isDeclared ? sums : []);

        CheckInside(rows, lower, sums, rounding, (order - 1) * (order - 1));
        Assert.All(rounding.Center, entry => Assert.InRange(entry * order, 0.8, 1.2));
        Assert.Equal(isDeclared ? [] : sums, Enumerable.Range(0, rows.Length).Where(i => rounding.Certificate[i] > 0));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(4)]
    public void A_network_loses_a_dimension_for_each_balance_and_its_dead_ends_carry_nothing(int decades) => ForSeeds(random =>
    {
        // A ring of nodes with chords, and a path of three arcs that leaves it and ends nowhere.
        const int ring = 12, chords = 9, path = 3;
        List<(int From, int To)> arcs = [.. Enumerable.Range(0, ring).Select(k => (k, (k + 1) % ring))];
        arcs.AddRange(Enumerable.Range(0, chords).Select(k => (k, (k + random.Next(2, ring)) % ring)));
        arcs.AddRange(Enumerable.Range(ring - 1, path).Select(k => (k, k + 1)));
        double[] units = [.. arcs.Select(_ => Math.Round(1 + random.NextDouble(), 2) * Math.Pow(10, random.Next(-decades, decades + 1)))];
        double[][] bounds = [.. arcs.Select((_, k) => arcs.Select((_, j) => j == k ? 1.0 : 0).ToArray())];
        double[][] rows =
        [
            .. Enumerable.Range(0, ring + path).Select(node => arcs.Zip(units, (arc, unit) => arc.To == node ? unit : arc.From == node ? -unit : 0).ToArray()),
            .. bounds, .. bounds.Select(row => row.Select(entry => -entry).ToArray()),
        ];
        double[] lower = [.. new double[ring + path + arcs.Count], .. arcs.Select(_ => -1000.0)];
        int[] balances = [.. Enumerable.Range(0, ring + path)];
        PolytopeRounding rounding = Polytope.RoundWithinHull(Matrix(rows), lower, balances);

        CheckInside(rows, lower, [.. balances, .. Enumerable.Range(ring + path + ring + chords, path)], rounding, chords + 1);
        Assert.Equal(new double[path], rounding.Center[^path..]);
    });

    [Fact]
    public void Small_degenerate_systems_have_the_same_hull_wherever_they_lie() => Assert.All(Enumerable.Range(0, 300), seed =>
    {
        Random random = new(seed);
        int n = random.Next(1, 6), m = random.Next(n, 5 * n);
        double[] Of(int count, Func<double> draw) => [.. Enumerable.Range(0, count).Select(_ => draw())];
        double[][] rows = [.. Enumerable.Range(0, m).Select(_ => Of(n, () => random.Next(-1, 2)))];
        double[] lower = Of(m, () => random.Next(-2, 1) * random.Next(2)), shift = Of(n, () => random.Next(-2_000_000_000, 2_000_000_000));
        int[] equalities = [.. Enumerable.Range(0, m).Where(_ => random.Next(8) == 0)];
        double[] farLower = [.. lower.Zip(rows, (side, row) => side + Dot(row, shift))];
        PolytopeRounding near = Polytope.RoundWithinHull(Matrix(rows), lower, equalities), far = Polytope.RoundWithinHull(Matrix(rows), farLower, equalities);
        PolytopeStatus plain = Polytope.Round(Matrix(rows), lower, equalities).Status;

        Assert.Contains(near.Status, (PolytopeStatus[])[PolytopeStatus.Rounded, PolytopeStatus.Infeasible, PolytopeStatus.Unbounded]);
        Assert.Equal((near.Status, near.Dimension), (far.Status, far.Dimension));
        Assert.Equal(plain, Polytope.Round(Matrix(rows), farLower, equalities).Status);
        Assert.True(plain == PolytopeStatus.Flat ? near.Dimension < n && near.Status != PolytopeStatus.Infeasible : plain == near.Status);
    });

    [Fact]
    public void A_half_line_in_the_plane_is_unbounded_within_its_hull()
    {
        PolytopeRounding rounding = Polytope.RoundWithinHull(Matrix([[1, -2], [1, 0]]), [0, 3], equalities: [0]);

        Assert.Equal(PolytopeStatus.Unbounded, rounding.Status);
        Assert.Equal(2, rounding.Ray[0] / rounding.Ray[1], 1e-10);
    }

    [Fact]
    public void A_body_with_an_interior_gets_the_same_answer_as_without_the_hull_and_from_a_sparse_view()
    {
        PolytopeRounding plain = Polytope.Round(Matrix([[1, 0], [0, 1], [-1, -9]]), [5, 0, -7]);
        PolytopeRounding within = Polytope.RoundWithinHull(new MatrixView([0, 1, 2, 4], [0, 1, 0, 1], [1, 1, -1, -9], 2), [5, 0, -7]);

        Assert.Equal(2, within.Dimension);
        Assert.Equal(plain.Transform, within.Transform);
    }

    [Fact]
    public void Every_step_limit_short_of_the_answer_is_kept_and_so_are_time_and_cancellation()
    {
        PolytopeRounding Round(SolveLimits limits) =>
            Polytope.RoundWithinHull(Matrix([[1, 1, 1], [1, 0, 0], [0, 1, 0], [0, 0, 1]]), [1, 0, 0, 0], [0], limits: limits);

        Assert.All(Enumerable.Range(0, Round(default).Steps), steps =>
            Assert.Equal((PolytopeStatus.StepLimit, steps), (Round(new() { MaxSteps = steps }).Status, Round(new() { MaxSteps = steps }).Steps)));
        Assert.Equal(PolytopeStatus.TimeLimit, Round(new() { TimeLimit = TimeSpan.Zero }).Status);
        Assert.Equal(PolytopeStatus.Cancelled, Round(new() { Cancellation = new(canceled: true) }).Status);
    }

    /// <summary>The tasks' starting times follow each other by their durations, between a first start and a deadline.</summary>
    private static (double[][] Rows, double[] Lower) Schedule(Random random, double start, int tasks, double spare)
    {
        double[] durations = [.. Enumerable.Range(1, tasks - 1).Select(_ => (double)random.Next(1, 9))];
        double[][] rows = [.. Enumerable.Range(0, tasks + 1).Select(i => Enumerable.Range(0, tasks).Select(j => j == i ? 1.0 : j == i - 1 ? -1 : 0).ToArray())];
        return (rows, [start, .. durations, -(start + durations.Sum() + spare)]);
    }

    /// <summary>In exact arithmetic the ellipsoid stays inside the other rows. It lies in the tight ones to the tolerance.</summary>
    private static void CheckInside(double[][] rows, double[] lower, int[] tight, PolytopeRounding rounding, int dimension)
    {
        Assert.Equal((PolytopeStatus.Rounded, dimension), (rounding.Status, rounding.Dimension));
        Assert.InRange(rounding.Ratio, 1, 1.1 * dimension);
        double[][] axes = [.. Enumerable.Range(0, dimension).Select(k => rounding.Center.Select((_, j) => rounding.Transform[j, k]).ToArray())];
        Assert.All(rows, (row, i) =>
        {
            if (tight.Contains(i))
            {
                double miss = 1e-11 * Dot([.. row.Select(Math.Abs)], [.. rounding.Center.Select(Math.Abs)]);
                Assert.InRange(Dot(row, rounding.Center) - lower[i], -miss, miss);
                Assert.All(axes, axis => Assert.InRange(Dot(row, axis), -miss, miss));
                return;
            }

            Dyadic slack = Dyadic.Dot(row, rounding.Center) - lower[i];
            Dyadic room = axes.Select(axis => Dyadic.Dot(row, axis)).Aggregate(slack * slack, (left, rate) => left - (rate * rate));
            Assert.Equal((1, 1), (slack.Sign, room.Sign));
        });
    }
}
