using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests.Programs;

public class LpSolverTests
{
    public static TheoryData<LpMethod> Methods => [.. Enum.GetValues<LpMethod>()];

    [Theory]
    [InlineData(LpMethod.PrimalDual, 13, 25)]
    [InlineData(LpMethod.Reduction, 45, 100)]
    public void Step_counts_stay_low_on_the_dense_families(LpMethod method, int median, int most)
    {
        int[] steps = [.. (
            from family in LpFamilies.Names
            from seed in Enumerable.Range(1, 3)
            let known = new KnownLp(LpFamilies.Make(family, 256, 32, seed), StatusOf(family))
            select Solving.AssertSolved(known, method, Engine.VectorBits).Steps).Order()];
        Assert.InRange(steps[steps.Length / 2], 1, median);
        Assert.InRange(steps[^1], 1, most);
    }

    [Theory]
    [InlineData("polytope")]
    [InlineData("wide")]
    public void A_long_side_of_thousands_is_solved(string family) => Solving.AssertSolved(new(LpFamilies.Make(family, 3000, 6, 1), LpStatus.Optimal));

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_workspace_is_linear_in_the_long_side(LpMethod method)
    {
        LpOptions options = new() { Method = method };
        Assert.InRange(LpSolver.WorkspaceBytes(200_000, 20, options), 1, 10 * LpSolver.WorkspaceBytes(20_000, 20, options));
        Assert.InRange(LpSolver.WorkspaceBytes(20, 200_000, options), 1, 10 * LpSolver.WorkspaceBytes(20, 20_000, options));
    }

    [Fact]
    public void The_default_method_takes_no_room_for_the_reduction() =>
        Assert.InRange(LpSolver.WorkspaceBytes(20_000, 200), 8 * 20_000 * 200, 1.5 * 8 * 20_000 * 200);

    /// <summary>The planted ones are very degenerate, and have every kind of side and bound.</summary>
    [Fact]
    public void A_very_tall_program_is_solved_on_subsets_of_its_rows_and_leaves_a_basis_to_go_on_from()
    {
        KnownLp[] programs =
        [
            .. LpFamilies.Names.Except(["wide"]).Select(family => new KnownLp(LpFamilies.Make(family, 801, 9, 1), StatusOf(family))),
            .. RandomLps.Make(9, seed => RandomLps.Optimal(new(seed), 800 + seed, 1 + (2 * seed))),
        ];
        foreach ((int k, KnownLp known) in programs.Index())
        {
            var way = new Way(LpMethod.Auto, false, Way.Widths[k % Way.Widths.Length]);
            var (solver, start) = (way.Solver(known.Lp.Rows, known.Lp.Columns), way.Start(known.Lp.Rows, known.Lp.Columns));
            Assert.InRange(Solving.AssertRight(known, way, new(solver, known.Lp.Program, default, start)).Pivots, 0, 10 + (10 * known.Lp.Columns));
            LpResult again = solver.Solve(known.Lp.Program, default, default, start);
            Assert.Equal(known.Status, again.Status);
            Assert.InRange(again.Pivots, 0, known.Status == LpStatus.Optimal ? 0 : 10 * known.Lp.Columns);
        }
    }

    [Fact]
    public void A_callback_that_throws_among_the_pivots_leaves_no_trace_in_the_solver()
    {
        DenseLp lp = LpFamilies.Make("polytope", 801, 9, 1);
        bool throws = true;
        var solver = new LpSolver(lp.Rows, lp.Columns, new LpOptions { Progress = _ => ObjectDisposedException.ThrowIf(throws, lp) });
        Assert.Throws<ObjectDisposedException>(() => solver.Solve(lp.Program, default));
        throws = false;
        LpSolution fresh = Lp.Solve(lp.Program), after = new(solver, lp.Program, default);
        Assert.Equal(fresh.Pivots, after.Pivots);
        Assert.Equal(fresh.X, after.X);
    }

    /// <summary>Their neighbouring rows are nearly equal, so a crossover from a poor guess takes hundreds of pivots.</summary>
    [Fact]
    public void The_interior_point_takes_uniform_fits_to_within_a_few_pivots_of_their_vertex() => Assert.All(Enumerable.Range(1, 8), seed =>
        Assert.InRange(Solving.AssertSolved(new(LpFamilies.Make("minimax", 512, 48, seed), LpStatus.Optimal), LpMethod.Auto, Engine.VectorBits).Pivots, 0, 48));

    [Fact]
    public void A_feasible_set_of_one_point_in_fifty_dimensions_is_found() =>
        Solving.AssertSolved(new(LpFamilies.Make("degenerate", 1000, 50, 2), LpStatus.Optimal));

    [Fact]
    public void The_reduction_stops_at_once_on_a_wide_program_with_too_many_boxed_columns()
    {
        DenseLp lp = LpFamilies.Make("wide", 1100, 2, 1) with { Upper = RandomLps.Make(1100, _ => 1.0) };
        LpSolution answer = Lp.Solve(lp.Program, new() { Method = LpMethod.Reduction });
        Assert.Equal((LpStatus.NumericalTrouble, 0), (answer.Status, answer.Steps));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_reused_solver_takes_any_shape_and_repeats_the_bits_of_a_new_one(LpMethod method)
    {
        LpOptions options = new() { Method = method };
        LpSolver solver = new(15, 15, options);
        for (int seed = 0; seed < 100; seed++)
        {
            DenseLp lp = RandomLps.Planted(new(seed), 15).Lp;
            _ = new LpSolution(solver, RandomLps.Planted(new(seed + 100), 15).Lp.Program, new() { MaxSteps = 2 });
            Assert.Equal(Numbers(Lp.Solve(lp.Program, options)), Numbers(new(solver, lp.Program, default)));
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_reused_solver_allocates_nothing_for_any_status(LpMethod method)
    {
        DenseLp polytope = Family("polytope");
        (DenseLp Lp, SolveLimits Limits, LpStatus Status)[] cases =
        [
            .. LpFamilies.Names.Select(family => (Family(family), default(SolveLimits), StatusOf(family))),
            (LpFamilies.InMixedUnits(polytope, 1), default, LpStatus.Optimal),
            (polytope, new() { MaxSteps = 1 }, LpStatus.StepLimit),
            (polytope, new() { TimeLimit = TimeSpan.Zero }, LpStatus.TimeLimit),
            (polytope, new() { Cancellation = new(canceled: true) }, LpStatus.Cancelled),

            // The optimal value, −1e310, is not a double.
            (new(new double[,] { { 1 } }, [-1e300], [0], [1e10], [0], [1e11]), default, LpStatus.NumericalTrouble),
        ];
        LpSolver solver = new(64, 64, new LpOptions { Method = method, Progress = _ => { } });
        double[] x = new double[64], duals = new double[64];
        foreach ((DenseLp lp, SolveLimits limits, LpStatus expected) in cases)
        {
            LpOutput output = new() { X = x.AsSpan(0, lp.Columns), Duals = duals.AsSpan(0, lp.Rows) };
            solver.Solve(lp.Program, output, limits);
            long before = GC.GetAllocatedBytesForCurrentThread();
            LpStatus status = solver.Solve(lp.Program, output, limits).Status;
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.Equal((expected, 0), (status, allocated));
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_step_limit_is_kept_exactly_and_leaves_no_vectors(LpMethod method)
    {
        foreach (DenseLp lp in new[] { Family("polytope"), Family("wide"), Family("unbounded") })
        {
            LpSolver solver = new(lp.Rows, lp.Columns, new LpOptions { Method = method });
            int needed = solver.Solve(lp.Program, default).Steps;
            for (int limit = 0; limit < needed; limit++)
            {
                double[] x = RandomLps.Make(lp.Columns, _ => 1.0);
                LpResult result = solver.Solve(lp.Program, new() { X = x }, new() { MaxSteps = limit });
                Assert.Equal((LpStatus.StepLimit, limit, double.NaN), (result.Status, result.Steps, result.Objective));
                Assert.Equal(new double[lp.Columns], x);
            }

            Assert.NotEqual(LpStatus.StepLimit, solver.Solve(lp.Program, default, new() { MaxSteps = needed }).Status);
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Cancelling_from_the_progress_callback_stops_before_the_next_step(LpMethod method)
    {
        using CancellationTokenSource source = new();
        int cancelledAt = 0;
        void Cancel(LpProgress progress)
        {
            cancelledAt = progress.Step;
            source.Cancel();
        }

        LpSolution answer = Lp.Solve(Family("polytope").Program, new() { Method = method, Progress = Cancel }, new() { Cancellation = source.Token });
        Assert.Equal((LpStatus.Cancelled, cancelledAt), (answer.Status, answer.Steps));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Progress_closes_in_on_the_callers_objective(LpMethod method)
    {
        foreach (DenseLp lp in new[] { Family("packing") with { Offset = 10 }, Family("wide") })
        {
            List<LpProgress> reports = [];
            LpSolution answer = Lp.Solve(lp.Program, new() { Method = method, Progress = reports.Add });
            Assert.Equal(reports.Select(report => report.Step).Order(), reports.Select(report => report.Step));
            Assert.Equal(answer.Steps, reports[^1].Step);
            Assert.InRange(reports[^1].Gap, 0, 0.1);
            Assert.Equal(answer.Objective, reports[^1].Objective, 0.1 * Math.Abs(answer.Objective));
        }
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_refusal_names_the_entry_and_leaves_the_solver_fit_for_use(LpMethod method)
    {
        LpSolver solver = new(64, 64, new LpOptions { Method = method });
        foreach (string family in new[] { "polytope", "wide" })
        {
            void AssertRefused(string expected, Func<DenseLp, DenseLp> change) =>
                Assert.Contains(expected, Assert.Throws<ArgumentException>(() => solver.Solve(change(Family(family)).Program, default)).Message);
            static double[] With(double[] values, double third) => [values[0], values[1], third, .. values[3..]];
            static DenseLp WithEntry(DenseLp lp, double entry)
            {
                lp.Matrix[5, 3] = entry;
                return lp;
            }

            AssertRefused("row 5, column 3", lp => WithEntry(lp, double.NaN));
            AssertRefused("row 5, column 3", lp => WithEntry(lp, double.NegativeInfinity));
            AssertRefused("program.Cost[2]", lp => lp with { Cost = With(lp.Cost, double.PositiveInfinity) });
            AssertRefused("program.RowLower[2]", lp => lp with { RowLower = With(lp.RowLower, double.NaN) });
            AssertRefused("program.RowUpper[2]", lp => lp with { RowUpper = With(lp.RowUpper, double.NaN) });
            AssertRefused("program.Lower[2]", lp => lp with { Lower = With(lp.Lower, double.NaN) });
            AssertRefused("program.Upper[2]", lp => lp with { Upper = With(lp.Upper, double.NaN) });
            AssertRefused("program.Offset", lp => lp with { Offset = double.NaN });
            AssertRefused("program.Cost has 1 entries", lp => lp with { Cost = [1] });
            AssertRefused("sized for 64×64", _ => LpFamilies.Make(family, 65, 8, 1));
            Assert.Contains("output.X", Assert.Throws<ArgumentException>(() => solver.Solve(Family(family).Program, new() { X = new double[1] })).Message);
            Assert.Equal(LpStatus.Optimal, solver.Solve(Family(family).Program, default).Status);
        }
    }

    internal static LpStatus StatusOf(string family) => family switch
    {
        "empty" => LpStatus.Infeasible,
        "unbounded" => LpStatus.Unbounded,
        _ => LpStatus.Optimal,
    };

    private static DenseLp Family(string name) => LpFamilies.Make(name, 64, 8, 1);

    private static double[] Numbers(LpSolution answer) =>
        [(int)answer.Status, answer.Steps, answer.Objective, .. answer.X, .. answer.Duals, .. answer.Certificate, .. answer.Ray];
}
