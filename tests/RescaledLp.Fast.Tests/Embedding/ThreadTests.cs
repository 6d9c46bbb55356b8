using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests.Embedding;

public sealed class ThreadTests
{
    [Theory]
    [InlineData(Kind.Cone)]
    [InlineData(Kind.Lp)]
    public async Task Two_threads_on_one_solver_throw_and_corrupt_nothing(Kind kind)
    {
        const int EnoughClashes = 50, MostTries = 20_000;
        var rig = new Rig(kind, 256, 32);
        int clashes = 0;
        void Hammer(DenseLp problem)
        {
            Outcome expected = Rig.Fresh(kind, problem);
            for (int tries = 0; tries < MostTries && Volatile.Read(ref clashes) < EnoughClashes; tries++)
            {
                try
                {
                    Assert.Equal(expected, rig.Solve(problem));
                }
                catch (InvalidOperationException error)
                {
                    Assert.Contains("already solving", error.Message);
                    Interlocked.Increment(ref clashes);
                }
            }
        }

        await Task.WhenAll(Rig.Families(kind, 256, 32)[1..3].Select(
            member => Task.Factory.StartNew(() => Hammer(member.Problem), default, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
        Assert.True(clashes >= EnoughClashes);
    }

    [Theory]
    [InlineData(Kind.Cone)]
    [InlineData(Kind.Lp)]
    public void Separate_solvers_on_separate_threads_do_not_disturb_each_other(Kind kind)
    {
        DenseLp[] problems = [.. Rig.Families(kind, 128, 16).Select(member => member.Problem)];
        Outcome[] expected = [.. problems.Select(problem => Rig.Fresh(kind, problem))];
        Parallel.For(0, 10 * problems.Length, i => Assert.Equal(expected[i % problems.Length], Rig.Fresh(kind, problems[i % problems.Length])));
    }

    [Theory]
    [InlineData("needle", 2)]
    [InlineData("noisy", 3)]
    public void A_cone_on_several_threads_gets_a_true_proof_whose_bits_repeat(string family, int threads)
    {
        // Large enough that every pass is cut into parts.
        double[,] matrix = ConeFamilies.Make(family, 12_001, 45, 1);
        var options = new ConeOptions { Threads = threads };
        ConeSolution first = Cone.Solve(matrix, options), second = Cone.Solve(matrix, options);
        Assert.Equal(ConeFamilies.IsFeasible(family) ? ConeStatus.Feasible : ConeStatus.Infeasible, first.Status);
        double Product(int row) => Enumerable.Range(0, first.X.Length).Sum(j => matrix[row, j] * first.X[j]);
        double Column(int column, Func<double, double> map) => first.Certificate.Select((weight, i) => map(weight * matrix[i, column])).Sum();

        // Exact arithmetic is slow at this size, and these margins are far above the rounding of 12,001 terms.
        Assert.True(first.Status == ConeStatus.Feasible
            ? Enumerable.Range(0, 12_001).All(i => Product(i) > 0)
            : first.Certificate.Min() >= 0 && Enumerable.Range(0, 45).All(j => Math.Abs(Column(j, term => term)) < 1e-9 * Column(j, Math.Abs)));
        Assert.Equal(Outcome.Of("", first.Steps, first.X, first.Certificate), Outcome.Of("", second.Steps, second.X, second.Certificate));
    }

    [Theory]
    [InlineData("polytope", 2)]
    [InlineData("wide", 3)]
    public void A_program_on_several_threads_gets_the_answer_of_one_thread_with_bits_that_repeat(string family, int threads)
    {
        DenseLp problem = LpFamilies.Make(family, 12_001, 45, 1);
        var options = new LpOptions { Threads = threads };
        LpSolution alone = Lp.Solve(problem.Program), first = Lp.Solve(problem.Program, options), second = Lp.Solve(problem.Program, options);
        Assert.Equal((LpStatus.Optimal, LpStatus.Optimal), (alone.Status, first.Status));
        Assert.Equal(alone.Objective, first.Objective, tolerance: 1e-7 * Math.Abs(alone.Objective));
        Assert.Equal(Outcome.Of("", first.Steps, first.X, first.Duals), Outcome.Of("", second.Steps, second.X, second.Duals));
    }
}
