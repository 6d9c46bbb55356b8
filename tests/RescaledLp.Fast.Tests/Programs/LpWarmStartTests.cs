using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests.Programs;

public class LpWarmStartTests
{
    private const double Inf = double.PositiveInfinity;
    private const int Most = 10;

    public static TheoryData<bool> Bases => [false, true];

    [Theory]
    [MemberData(nameof(Bases))]
    public void Long_runs_of_edits_and_stops_agree_with_exact_arithmetic_through_every_status(bool isSparse)
    {
        HashSet<LpStatus> seen = [];
        for (int seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            var way = new Way(seed % 4 == 3 ? LpMethod.PrimalDual : LpMethod.Auto, isSparse, Way.Widths[seed % Way.Widths.Length]);
            var (solver, start, lp) = (way.Solver(Most, Most), way.Start(Most, Most), RandomLps.Optimal(random, 6).Lp);
            for (int step = 0; step < 80; step++)
            {
                lp = Edited(lp, random);
                LinearProgram program = seed % 2 == 0 ? lp.Program : SparseLp.Copy(lp.Program).Program;
                if (random.Next(8) == 0)
                {
                    seen.Add(solver.Solve(program, default, random.Next(2) == 0 ? new() { MaxSteps = random.Next(2) } : new() { TimeLimit = TimeSpan.Zero }, start).Status);
                }

                seen.Add(Solving.AssertRight(ExactSimplex.Solve(lp), way, new(solver, program, default, start)).Status);
            }
        }

        Assert.Superset(new HashSet<LpStatus> { LpStatus.Optimal, LpStatus.Infeasible, LpStatus.Unbounded, LpStatus.StepLimit, LpStatus.TimeLimit }, seen);
    }

    [Theory]
    [InlineData("avoid", 1.5)]
    [InlineData("blend", 6)]
    [InlineData("dea", 14)]
    [InlineData("cuts", 10)]
    [InlineData("control", 5)]
    [InlineData("game", 12)]
    [InlineData("battery", 5)]
    [InlineData("transport", 2)]
    public void Re_solves_take_few_pivots_allocate_nothing_and_agree_with_cold_solves(string name, double mostPivotsEach)
    {
        LpWorkload workload = LpWorkload.Make(name, 1);
        SparseLp lp = workload.Lp;
        var (solver, start) = (new LpSolver(lp.Rows, lp.Columns, lp.Values.Length, null), new LpWarmStart(lp.Rows, lp.Columns, lp.Values.Length));
        solver.Solve(lp.Program, default, default, start);
        List<int> pivots = [];
        foreach (Change[] edits in workload.Edits())
        {
            Array.ForEach(edits, change => lp.At(change) = change.Value);
            LinearProgram program = lp.Program;
            long before = GC.GetAllocatedBytesForCurrentThread();
            LpResult warm = solver.Solve(program, default, default, start);
            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
            LpResult cold = solver.Solve(program, default);
            Assert.Equal(cold.Status, warm.Status);
            Assert.Equal(cold.Objective, warm.Objective, 1e-7);
            pivots.Add(warm.Pivots);
        }

        Assert.InRange(pivots.Average(), 0, mostPivotsEach);
    }

    [Theory]
    [MemberData(nameof(Bases))]
    public void One_solver_serves_many_streams_and_its_cold_answers_keep_their_bits(bool isSparse)
    {
        var way = new Way(LpMethod.Auto, isSparse, Engine.VectorBits);
        LpSolver solver = way.Solver(64, 64);
        var streams = RandomLps.Make(3, k => (Lp: LpFamilies.Make(k == 0 ? "wide" : "polytope", 64 - k, 8, k), Start: way.Start(64, 64)));
        double[] first = new LpSolution(solver, streams[1].Lp.Program, default).X;
        Assert.All(streams, stream => Assert.NotEqual(0, solver.Solve(stream.Lp.Program, default, default, stream.Start).Pivots));
        Assert.All(streams, stream => Assert.Equal(0, solver.Solve(stream.Lp.Program, default, default, stream.Start).Pivots));
        Assert.Equal(first, new LpSolution(solver, streams[1].Lp.Program, default).X);
    }

    [Theory]
    [MemberData(nameof(Bases))]
    public void A_basis_that_was_read_restarts_another_start_without_a_pivot_until_it_is_cleared(bool isSparse)
    {
        var way = new Way(LpMethod.Auto, isSparse, Engine.VectorBits);
        DenseLp lp = LpFamilies.Make("packing", 40, 12, 1);
        var (solver, start, other) = (way.Solver(40, 12), way.Start(40, 12), way.Start(40, 12));
        var (rows, columns) = (new BasisStatus[40], new BasisStatus[12]);
        Assert.False(start.TryGetBasis(rows, columns));
        LpSolution cold = new(solver, lp.Program, default, start);
        Assert.True(start.TryGetBasis(rows, columns));
        Assert.Equal([.. cold.RowBasis, .. cold.ColumnBasis], rows.Concat(columns));
        other.SetBasis(rows, columns);
        Assert.Equal(0, solver.Solve(lp.Program, default, default, other).Pivots);
        other.Clear();
        Assert.Equal(cold.Pivots, solver.Solve(lp.Program, default, default, other).Pivots);
    }

    [Theory]
    [MemberData(nameof(Bases))]
    public void Any_statuses_and_any_earlier_program_cost_only_pivots(bool isSparse)
    {
        var way = new Way(LpMethod.Auto, isSparse, Engine.VectorBits);
        var (solver, start, random) = (way.Solver(Most, Most), way.Start(Most, Most), new Random(1));
        BasisStatus[] Any() => RandomLps.Make(random.Next(Most + 1), _ => (BasisStatus)Math.Max(0, random.Next(-2, 4)));
        for (int trial = 0; trial < 300; trial++)
        {
            KnownLp known = trial % 3 == 0 ? RandomLps.InWildUnits(RandomLps.Optimal(random, 5, 5), random, -20, 20) : RandomLps.Planted(random, Most);
            if (trial % 2 == 0)
            {
                start.SetBasis(Any(), Any());
            }

            Solving.AssertRight(known, way, new(solver, known.Lp.Program, default, start));
        }
    }

    [Theory]
    [MemberData(nameof(Bases))]
    public void Misuse_is_named_and_leaves_the_start_fit_for_use(bool isSparse)
    {
        var way = new Way(LpMethod.Auto, isSparse, Engine.VectorBits);
        DenseLp lp = LpFamilies.Make("polytope", 16, 3, 1);
        var (solver, start) = (way.Solver(20, 20), way.Start(16, 3));
        string Refusal(Action misuse) => Assert.Throws<ArgumentException>(misuse).Message;
        solver.Solve(lp.Program, default, default, start);
        Assert.Contains("this start was sized for 16×3", Refusal(() => solver.Solve(LpFamilies.Make("polytope", 17, 3, 1).Program, default, default, start)));
        Assert.Contains("columnBasis[1] is 9", Refusal(() => start.SetBasis([], [0, (BasisStatus)9])));
        Assert.Contains("rowBasis has 2 entries", Refusal(() => start.TryGetBasis(new BasisStatus[2], new BasisStatus[3])));
        (double kept, lp.Matrix[5, 1]) = (lp.Matrix[5, 1], double.NaN);
        Assert.Contains("row 5, column 1", Refusal(() => solver.Solve(lp.Program, default, default, start)));
        lp.Matrix[5, 1] = kept;
        LpResult result = solver.Solve(lp.Program, default, default, start);
        Assert.Equal((LpStatus.Optimal, 0), (result.Status, result.Pivots));
    }

    [Fact]
    public void A_start_serves_one_solve_at_a_time()
    {
        DenseLp lp = LpFamilies.Make("polytope", 16, 3, 1);
        var start = new LpWarmStart(16, 3);
        var solver = new LpSolver(16, 3, new LpOptions { Progress = _ => new LpSolver(16, 3).Solve(lp.Program, default, default, start) });
        Assert.Contains("This start is already solving", Assert.Throws<InvalidOperationException>(() => solver.Solve(lp.Program, default, default, start)).Message);
        Assert.Equal(LpStatus.Optimal, new LpSolver(16, 3).Solve(lp.Program, default, default, start).Status);
    }

    /// <summary>One change of any kind. Most leave the program near the last, and some make its basis singular.</summary>
    private static DenseLp Edited(DenseLp lp, Random random)
    {
        int row = random.Next(lp.Rows), column = random.Next(lp.Columns);
        static double[] With(double[] values, int index, double value) => [.. values.Select((old, k) => k == index ? value : old)];
        double Small() => random.Next(-3, 4);
        double Bound(int sign) => random.Next(3) == 0 ? sign * Inf : sign * random.Next(-1, 12);
        double[,] Entries(int m, int n, Func<int, int, bool> isNew) => RandomLps.Matrix(m, n, (i, j) => isNew(i, j) ? Small() : lp.Matrix[i, j]);
        return random.Next(12) switch
        {
            0 or 1 => lp with { Cost = With(lp.Cost, column, Small()) },
            2 or 3 => lp with { RowLower = With(lp.RowLower, row, Bound(-1)), RowUpper = With(lp.RowUpper, row, Bound(1)) },
            4 or 5 => lp with { Lower = With(lp.Lower, column, Bound(-1)), Upper = With(lp.Upper, column, Bound(1)) },
            6 => lp with { Maximize = !lp.Maximize },
            7 => lp with { Matrix = Entries(lp.Rows, lp.Columns, (i, _) => i == row) },
            8 => lp with { Matrix = RandomLps.Matrix(lp.Rows, lp.Columns, (i, j) => lp.Matrix[i, j == column ? 0 : j]) },
            9 when lp.Rows < Most => lp with { Matrix = Entries(lp.Rows + 1, lp.Columns, (i, _) => i == lp.Rows), RowLower = [.. lp.RowLower, Bound(-1)], RowUpper = [.. lp.RowUpper, Bound(1)] },
            10 when lp.Columns < Most => lp with
            {
                Matrix = Entries(lp.Rows, lp.Columns + 1, (_, j) => j == lp.Columns),
                Cost = [.. lp.Cost, Small()],
                Lower = [.. lp.Lower, 0],
                Upper = [.. lp.Upper, Inf],
            },
            _ => lp with { Matrix = Entries(lp.Rows, lp.Columns, (i, j) => (i, j) == (row, column)) },
        };
    }
}
