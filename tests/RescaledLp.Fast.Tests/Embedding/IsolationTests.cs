using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests.Embedding;

/// <summary>No solve is affected by what happened to its solver before.</summary>
public sealed class IsolationTests
{
    private const int Capacity = 130;

    public static TheoryData<Kind> Kinds => [Kind.Cone, Kind.Lp];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_solve_gives_the_same_bits_after_any_other(Kind kind)
    {
        foreach (DenseLp earlier in Problems(kind))
        {
            AssertUnaffected(kind, rig => rig.Solve(earlier));
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_solve_gives_the_same_bits_after_one_that_was_stopped(Kind kind)
    {
        DenseLp earlier = Problems(kind)[1];
        AssertUnaffected(kind, rig => Assert.Equal("cancelled", rig.Solve(earlier, new() { Cancellation = new CancellationToken(true) }).Status));
        AssertUnaffected(kind, rig => Assert.Equal("time_limit", rig.Solve(earlier, new() { TimeLimit = TimeSpan.Zero }).Status));
        AssertUnaffected(kind, rig => Assert.Equal("step_limit", rig.Solve(earlier, new() { MaxSteps = 1 }).Status));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_deadline_anywhere_in_a_solve_gives_no_wrong_answer_and_leaves_no_trace(Kind kind)
    {
        // Large enough that the kernels stop between chunks, with their output half written.
        foreach (var (problem, status) in Rig.Families(kind, 1700, 40).Where((_, index) => index is 1 or 4))
        {
            var rig = new Rig(kind, problem.Rows, problem.Columns);
            Outcome expected = rig.Solve(problem);
            for (double microseconds = 20; microseconds < 10_000; microseconds *= 6)
            {
                Outcome hurried = rig.Solve(problem, new SolveLimits { TimeLimit = TimeSpan.FromMicroseconds(microseconds) });
                Assert.Contains(hurried.Status, new[] { status, "time_limit" });
                Assert.Equal(expected, rig.Solve(problem));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_solve_gives_the_same_bits_after_one_that_was_refused(Kind kind)
    {
        DenseLp tall = Rig.Arbitrary(Capacity, 20, 1), wide = Rig.Arbitrary(20, Capacity, 2), tooLarge = Rig.Arbitrary(Capacity + 1, 2, 3);
        (tall.Matrix[Capacity - 1, 7], wide.Matrix[3, 99]) = (double.NaN, double.NegativeInfinity);
        foreach (DenseLp refused in new[] { tall, wide, tooLarge })
        {
            AssertUnaffected(kind, rig => Assert.Throws<ArgumentException>(() => rig.Solve(refused)));
        }
    }

    [Theory]
    [InlineData(Kind.Cone, double.NaN)]
    [InlineData(Kind.Cone, -1e300)]
    [InlineData(Kind.Cone, 1)]
    [InlineData(Kind.Lp, double.NaN)]
    [InlineData(Kind.Lp, -1e300)]
    [InlineData(Kind.Lp, 1)]
    public void A_solve_gives_the_same_bits_whatever_is_left_in_the_workspace(Kind kind, double litter) =>
        AssertUnaffected(kind, rig => rig.FillWorkspace(litter));

    [Fact]
    public void A_progress_callback_that_throws_leaves_the_solver_usable()
    {
        bool throws = true;
        DenseLp problem = LpFamilies.Make("polytope", 64, 8, 1);
        var solver = new LpSolver(64, 8, new LpOptions { Progress = _ => Assert.False(throws) });
        Assert.NotNull(Record.Exception(() => solver.Solve(problem.Program, default)));
        throws = false;
        Assert.Equal(new LpSolver(64, 8).Solve(problem.Program, default), solver.Solve(problem.Program, default));
    }

    /// <summary>Sizes that fill no vector, so that there is padding for an earlier solve to hide in.</summary>
    private static DenseLp[] Problems(Kind kind) =>
    [
        .. Rig.Families(kind, 61, 7).Select(member => member.Problem),
        Rig.Arbitrary(Capacity, 19, 1), Rig.Arbitrary(9, 41, 2), Rig.Arbitrary(0, 3, 3), Rig.Arbitrary(3, 0, 4), Rig.Arbitrary(1, 1, 5),
    ];

    private static void AssertUnaffected(Kind kind, Action<Rig> before)
    {
        var rig = new Rig(kind, Capacity, Capacity);
        foreach (DenseLp problem in Problems(kind))
        {
            before(rig);
            Assert.Equal(Rig.Fresh(kind, problem), rig.Solve(problem));
        }
    }
}
