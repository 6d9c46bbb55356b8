using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests.Programs;

/// <summary>Models that a tolerance relative to the data gets wrong.</summary>
public class AwkwardLpTests
{
    private const double Inf = double.PositiveInfinity;

    public static TheoryData<string> Families => [.. AwkwardLps.Families.Keys];

    [Theory]
    [MemberData(nameof(Families))]
    public void An_awkward_family_agrees_with_exact_arithmetic(string family)
    {
        for (int seed = 0; seed < 40; seed++)
        {
            AssertExact(AwkwardLps.Families[family](new Random(seed)));
        }
    }

    [Fact]
    public void The_exact_reference_finds_planted_answers() => Assert.All(RandomLps.Make(100, seed => RandomLps.Planted(new(seed), 8)), known =>
        Assert.Equal(known, ExactSimplex.Solve(known.Lp)));

    [Theory]
    [InlineData(1.7e9, 50)]
    [InlineData(1.7e12, 1)]
    public void A_deadline_just_before_a_release_time_is_infeasible(double release, double early) =>
        Assert.Equal(LpStatus.Infeasible, AssertExact(new(new double[,] { { 1 }, { 1 } }, [1], [release, -Inf], [Inf, release - early], [-Inf], [Inf])).Status);

    /// <summary>The cheap plant is closed, so its row x ≤ M·open holds it at zero.</summary>
    [Fact]
    public void A_fixed_switch_closes_its_big_M_row() => Assert.Equal(30, AssertExact(
        new(new double[,] { { 1, 1, 0 }, { 1, 0, -1e9 } }, [0, 3, 0], [10, -Inf], [Inf, 0], [0, 0, 0], [Inf, Inf, 0])).Objective);

    [Fact]
    public void An_unused_penalty_does_not_hide_the_small_costs() => Assert.Equal(
        [0, 4, 0], AssertExact(new(new double[,] { { 1, 1, 1 } }, [1.001, 1, 1e12], [4], [4], [0, 0, 0], [Inf, Inf, Inf])).X);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_chain_that_doubles_fifty_times_has_its_optimum(bool maximize)
    {
        const int Stages = 50;
        DenseLp chain = new(
            RandomLps.Matrix(Stages, Stages + 1, (i, j) => j == i ? -2 : j == i + 1 ? 1 : 0), [.. new double[Stages], 1], new double[Stages], new double[Stages],
            [1, .. new double[Stages]], [1, .. RandomLps.Make(Stages, _ => Inf)]);
        Assert.Equal(Math.ScaleB(1, Stages), AssertExact(chain with { Maximize = maximize }).Objective);
    }

    /// <summary>The entries are whole multiples of Hilbert's. Points within the tolerance of the one solution can have a much lower cost.</summary>
    [Theory]
    [InlineData(6)]
    [InlineData(9)]
    [InlineData(12)]
    public void A_Hilbert_system_is_never_called_infeasible_or_unbounded(int order)
    {
        double[,] matrix = RandomLps.Matrix(order, order, (i, j) => Math.ScaleB(5_354_228_880 / (i + j + 1), -32));
        double[] sides = RandomLps.Make(order, i => Enumerable.Range(0, order).Sum(j => matrix[i, j]));
        DenseLp lp = new(matrix, RandomLps.Make(order, j => 1.0 + (j % 3)), sides, sides, RandomLps.Make(order, _ => -Inf), RandomLps.Make(order, _ => Inf));
        Assert.All(DefaultWays, way => Solving.AssertSolved(new(lp, LpStatus.Optimal), way));
    }

    /// <summary>Growth needs a trace of a cofactor, whose only source is capped or knocked out.</summary>
    [Theory]
    [InlineData(0, 0)]
    [InlineData(1e-9, 0.1)]
    [InlineData(1000, 0.25)]
    public void A_trace_requirement_limits_a_flux(double source, double growth) => Assert.Equal(growth, AssertExact(
        new(new double[,] { { 1, 0, -40 }, { 0, 1, -1e-8 } }, [0, 0, 1], [0, 0], [0, 0], [0, 0, 0], [10, source, 1000]) { Maximize = true }).Objective, 1e-15);

    [Theory]
    [InlineData(6)]
    [InlineData(40)]
    public void An_assignment_with_tied_costs_comes_back_in_whole_numbers(int size)
    {
        var random = new Random(size);
        double[] ones = RandomLps.Make(2 * size, _ => 1.0);
        DenseLp lp = new(
            RandomLps.Matrix(2 * size, size * size, (i, j) => i == j / size || i - size == j % size ? 1 : 0), RandomLps.Make(size * size, _ => (double)random.Next(1, 3)),
            ones, ones, new double[size * size], RandomLps.Make(size * size, _ => Inf));
        Assert.All(DefaultWays, way => Assert.Equal([0, 1], Solving.AssertSolved(new(lp, LpStatus.Optimal), way).X.Distinct().Order()));
    }

    /// <summary>x − y = 1/3 on the whole optimal face, whose vertices lie at the far bounds.</summary>
    [Fact]
    public void An_optimum_with_only_far_vertices_has_an_accurate_objective() =>
        Assert.Equal(1, AssertExact(new(new double[,] { { 3, -3 } }, [3, -3], [1], [Inf], [-1e10, -1e10], [1e10, 1e10])).Objective, 1e-14);

    /// <summary>The way back from the far bounds costs the values digits, which a row without a dual would not show in the gap.</summary>
    [Fact]
    public void A_vertex_reached_from_far_bounds_lies_on_its_rows() => Assert.All(RandomLps.Make(1000, seed => AwkwardLps.Families["flat face"](new(seed))), lp =>
        Assert.Null(LpProofs.Fault(lp, Lp.Solve(lp.Program))));

    [Fact]
    public void A_contradiction_in_tiny_units_is_found_beside_ordinary_rows() => Assert.Equal(LpStatus.Infeasible, AssertExact(
        new(new double[,] { { 1, 0 }, { 0, 1 }, { 0, 1 } }, [1, 0], [5, 2e-15, -Inf], [7, Inf, 1e-15], [3, -Inf], [9, Inf])).Status);

    /// <summary>The cheap column can give all but 1e-11 of the demand. Clamping it to its bound would miss a row whose dual is 1e7.</summary>
    [Fact]
    public void A_tiny_miss_beside_a_huge_dual_is_mended() => Assert.Equal(1e-11, AssertExact(
        new(new double[,] { { 1, 1 } }, [1e7, 1.1e7], [1], [1], [0, 0], [1 - 1e-11, Inf])).X[1], 1e-15);

    [Fact]
    public void A_large_program_keeps_such_a_miss_and_reports_it()
    {
        const int Copies = 101;
        double[] ones = RandomLps.Make(Copies, _ => 1.0);
        DenseLp lp = new(
            RandomLps.Matrix(Copies, 2 * Copies, (i, j) => j / 2 == i ? 1 : 0), RandomLps.Make(2 * Copies, j => j % 2 == 0 ? 1e7 : 1.1e7), ones, ones,
            new double[2 * Copies], RandomLps.Make(2 * Copies, j => j % 2 == 0 ? 1 - 1e-11 : Inf));
        var start = new LpWarmStart(lp.Rows, lp.Columns);
        start.SetBasis(RandomLps.Make(Copies, _ => BasisStatus.Lower), RandomLps.Make(2 * Copies, j => j % 2 == 0 ? BasisStatus.Basic : BasisStatus.Lower));
        LpSolution answer = new(new LpSolver(lp.Rows, lp.Columns), lp.Program, default, start);
        Assert.Equal((LpStatus.Optimal, Copies * 1e7), (answer.Status, answer.Objective));
        Assert.Equal(1e-11, answer.Residual, 1e-15);
    }

    [Fact]
    public void A_tighter_tolerance_finds_a_smaller_contradiction()
    {
        DenseLp lp = new(new double[,] { { 1, 1 }, { 1, 1 } }, [1, 2], [1 + 1e-11, -Inf], [Inf, 1], [0, 0], [Inf, Inf]);
        LpSolution loose = Lp.Solve(lp.Program), tight = Lp.Solve(lp.Program, new() { Tolerance = 1e-12 });
        Assert.Equal((LpStatus.Optimal, LpStatus.Infeasible), (loose.Status, tight.Status));
        Assert.Equal(1e-11, loose.Residual, 1e-13);
    }

    private static IEnumerable<Way> DefaultWays => Way.All(Engine.VectorBits).Where(way => way.Method is LpMethod.Auto or LpMethod.Simplex);

    /// <summary>The reduction may stop, but may not be wrong. Returns the default method's answer.</summary>
    private static LpSolution AssertExact(DenseLp lp)
    {
        KnownLp known = ExactSimplex.Solve(lp);
        foreach (Way way in Way.All(Engine.VectorBits))
        {
            LpSolution answer = new(way.Solver(lp.Rows, lp.Columns), lp.Program, default);
            if (way.Method != LpMethod.Reduction || answer.Status != LpStatus.NumericalTrouble)
            {
                Solving.AssertRight(known, way, answer);
            }
        }

        return Lp.Solve(lp.Program);
    }
}
