using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests.Programs;

public class SparseLpTests
{
    [Fact]
    public void More_entries_than_the_solver_was_sized_for_are_refused_in_either_view()
    {
        SparseLp lp = LpWorkload.Make("battery", 1).Lp;
        var solver = new LpSolver(lp.Rows, lp.Columns, lp.Values.Length - 1, null);
        string expected = $"The problem has {lp.Values.Length} entries, but this solver was sized for {lp.Values.Length - 1}.";
        Assert.StartsWith(expected, Assert.Throws<ArgumentException>(() => solver.Solve(lp.Program, default)).Message);
        Assert.StartsWith(expected, Assert.Throws<ArgumentException>(() => solver.Solve(lp.ToDense().Program, default)).Message);
    }

    [Fact]
    public void A_solver_sized_by_rows_and_columns_takes_a_sparse_view_without_allocating()
    {
        SparseLp lp = LpWorkload.Make("battery", 1).Lp;
        var solver = new LpSolver(lp.Rows, lp.Columns);
        LinearProgram program = lp.Program;
        double expected = solver.Solve(lp.ToDense().Program, default).Objective;
        solver.Solve(program, default);
        long before = GC.GetAllocatedBytesForCurrentThread();
        double objective = solver.Solve(program, default).Objective;
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(expected, objective, 1e-7);
    }

    [Fact]
    public void A_dense_view_that_is_mostly_zeros_is_solved_in_memory_linear_in_its_entries()
    {
        DenseLp lp = LpWorkload.Battery(1500, 1, 0).Lp.ToDense();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(LpStatus.Optimal, Lp.Solve(lp.Program).Status);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, sizeof(double) * lp.Matrix.Length / 4);
    }

    /// <summary>Random equalities fill their factor in.</summary>
    [Fact]
    public void A_factor_past_the_limit_is_refused_by_the_limits_name()
    {
        const int Order = 600;
        var random = new Random(1);
        double[] ones = RandomLps.Make(Order, _ => 1.0);
        SparseLp lp = SparseLp.Of(
            RandomLps.Make(Order, i => RandomLps.Make(11, _ => random.Next(Order)).Append(i).Distinct().Select(j => (j, random.NextDouble() - 0.5)).ToArray()),
            ones, ones, ones, RandomLps.Make(Order, _ => double.NegativeInfinity), RandomLps.Make(Order, _ => double.PositiveInfinity));
        Assert.Contains("LpOptions.MaxFactorBytes", Assert.Throws<ArgumentException>(() => Lp.Solve(lp.Program, new() { MaxFactorBytes = 1 })).Message);
        Assert.Equal(LpStatus.Optimal, Lp.Solve(lp.Program).Status);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_deadline_anywhere_in_a_cold_or_warm_solve_gives_no_wrong_answer_and_spoils_no_start(bool isSparse)
    {
        LpWorkload workload = LpWorkload.Make(isSparse ? "week" : "cuts", 1);
        SparseLp lp = workload.Lp;
        var way = new Way(LpMethod.Auto, isSparse, Engine.VectorBits);
        var (solver, start) = (way.Solver(lp.Rows, lp.Columns), way.Start(lp.Rows, lp.Columns));
        foreach ((int k, Change[] edits) in workload.Edits().Index())
        {
            Array.ForEach(edits, change => lp.At(change) = change.Value);
            LpResult hurried = solver.Solve(lp.Program, default, new() { TimeLimit = TimeSpan.FromMicroseconds(Math.Pow(1.25, k)) }, start);
            double expected = solver.Solve(lp.Program, default).Objective;
            Assert.Equal(hurried.Status == LpStatus.TimeLimit ? double.NaN : expected, hurried.Objective, 1e-7);
            Assert.Equal(expected, solver.Solve(lp.Program, default, default, start).Objective, 1e-7);
            if (k % 2 == 0)
            {
                start.Clear();
            }
        }
    }
}
