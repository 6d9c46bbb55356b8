using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests.Embedding;

[Collection(nameof(Alone))]
public sealed class MemoryTests
{
    [Theory]
    [InlineData(Kind.Cone)]
    [InlineData(Kind.Lp)]
    public void Many_solves_of_changing_shape_allocate_nothing(Kind kind)
    {
        DenseLp[] problems = [.. Enumerable.Range(1, 8).Select(side => Rig.Arbitrary(side, 9 - side, side))];
        var rig = new Rig(kind, 8, 8);
        long Round() => problems.Sum(problem => rig.BytesOf(problem));
        Round();
        Assert.Equal(0, Enumerable.Range(0, 2000).Sum(_ => Round()));
    }

    [Theory]
    [InlineData(Kind.Cone)]
    [InlineData(Kind.Lp)]
    public void A_solver_that_is_dropped_gives_its_memory_back(Kind kind)
    {
        DenseLp problem = Rig.Arbitrary(8, 3, 1);
        long before = GC.GetTotalMemory(forceFullCollection: true), each = ConeSolver.WorkspaceBytes(10_000, 100);
        for (int i = 0; i < 20; i++)
        {
            new Rig(kind, 10_000, 100).Solve(problem);
        }

        Assert.InRange(GC.GetTotalMemory(forceFullCollection: true) - before, long.MinValue, 3 * each);
    }

    [Theory]
    [InlineData(Kind.Cone)]
    [InlineData(Kind.Lp)]
    public void A_solve_on_two_threads_allocates_nothing(Kind kind)
    {
        DenseLp problem = Rig.Families(kind, 2400, 48)[2].Problem;
        var rig = new Rig(kind, problem.Rows, problem.Columns, threads: 2);

        // The pool allocates on the caller's thread whenever it decides to start a thread, so a round may have to be repeated.
        Assert.Contains(0, Enumerable.Range(0, 5).Select(_ => rig.BytesOf(problem, solves: 3)));
    }

    [Fact]
    public void Solves_on_two_threads_finish_and_pile_up_no_work_while_the_pool_is_full()
    {
        double[,] matrix = ConeFamilies.Make("needle", 2400, 48, 1);
        var solver = new ConeSolver(2400, 48, new ConeOptions { Threads = 2 });
        using var release = new ManualResetEventSlim();

        // Far more blocked work than the pool will start threads for in the time of a few solves.
        Task[] blockers = [.. Enumerable.Range(0, 500).Select(_ => Task.Factory.StartNew(
            release.Wait, default, TaskCreationOptions.PreferFairness, TaskScheduler.Default))];
        long before = ThreadPool.PendingWorkItemCount;
        ConeStatus[] statuses = [.. Enumerable.Range(0, 3).Select(_ => solver.Solve(matrix, [], []).Status)];
        long piled = ThreadPool.PendingWorkItemCount - before;
        release.Set();
        SpinWait.SpinUntil(() => blockers.All(blocker => blocker.IsCompleted));
        Assert.All(statuses, status => Assert.Equal(ConeStatus.Feasible, status));

        // One call for help may wait, and the test runner may queue a little of its own. The solves make dozens of passes.
        Assert.InRange(piled, long.MinValue, 5);
    }
}
