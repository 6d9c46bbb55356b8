using FsCheck;
using FsCheck.Xunit;
using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests.Programs;

[Properties(Replay = "20170104,1", MaxTest = 150, QuietOnSuccess = true)]
public class LpPropertyTests
{
    [Property]
    public void Tiny_integer_programs_agree_with_exact_enumeration(DoNotSize<int> seed) => Solving.AssertSolved(RandomLps.Tiny(new(seed.Item)));

    [Fact]
    public void Tiny_integer_programs_have_all_three_statuses() => Assert.Equal(
        [LpStatus.Optimal, LpStatus.Infeasible, LpStatus.Unbounded],
        Enumerable.Range(0, 30).Select(seed => RandomLps.Tiny(new(seed)).Status).Distinct().Order());

    [Property]
    public void Planted_optima_are_found_and_polished_to_rounding(DoNotSize<int> seed) =>
        Assert.All(Solving.AssertSolved(RandomLps.Optimal(new(seed.Item), 20)), answer => Assert.InRange(answer.Residual, 0, 1e-12));

    [Property(MaxTest = 40)]
    public void Planted_answers_are_found_at_every_width(DoNotSize<int> seed) => Solving.AssertSolvedAtEveryWidth(RandomLps.Planted(new(seed.Item), 19));

    [Property(MaxTest = 30)]
    public void A_working_set_still_polishes_a_long_program_in_few_steps(DoNotSize<int> seed, bool tall)
    {
        Random random = new(seed.Item);
        int shortSide = random.Next(16, 25), longSide = random.Next(100, 300);
        KnownLp known = tall ? RandomLps.Optimal(random, longSide, shortSide) : RandomLps.Optimal(random, shortSide, longSide);
        LpSolution answer = Solving.AssertSolved(known, LpMethod.PrimalDual, Engine.VectorBits);
        Assert.InRange(answer.Residual, 0, 1e-12);
        Assert.InRange(answer.Steps, 1, 25);
    }

    [Property]
    public void Units_from_1e_minus_18_to_1e15_never_change_the_status_or_the_value(DoNotSize<int> seed)
    {
        Random random = new(seed.Item);
        Solving.AssertSolved(RandomLps.InWildUnits(RandomLps.Planted(random, 6), random));
        Solving.AssertSolved(RandomLps.InWildUnits(RandomLps.Planted(random, 20), random));
        Solving.AssertSolved(RandomLps.InWildUnits(RandomLps.Planted(random, 12), random, -12, 12));
    }

    [Property]
    public void Stray_coefficients_of_1e_minus_20_change_nothing(DoNotSize<int> seed)
    {
        Random random = new(seed.Item);
        Solving.AssertSolved(RandomLps.WithStrayCoefficients(RandomLps.Planted(random, 12), random));
    }

    [Property(MaxTest = 40)]
    public void The_largest_double_stands_for_infinity(DoNotSize<int> seed)
    {
        KnownLp known = RandomLps.Planted(new(seed.Item), 12);
        Assert.Equal(
            Solving.AssertSolved(known).SelectMany(answer => answer.X),
            Solving.AssertSolved(RandomLps.WithBoundsAt(known, double.MaxValue)).SelectMany(answer => answer.X));
    }

    /// <summary>The reduction may return a point far out on an optimal face, whose value is only as good as its rounding.</summary>
    [Property]
    public void Bounds_of_1e10_keep_an_optimum_and_a_contradiction(DoNotSize<int> seed)
    {
        Random random = new(seed.Item);
        KnownLp optimal = RandomLps.WithBoundsAt(RandomLps.Optimal(random, 12), 1e10);
        Solving.AssertSolved(optimal, LpMethod.PrimalDual, Engine.VectorBits);
        Solving.AssertSolved(optimal with { Objective = double.NaN }, LpMethod.Reduction, Engine.VectorBits);
        Solving.AssertSolved(RandomLps.WithBoundsAt(RandomLps.Infeasible(random, 12), 1e10));
    }

    [Property(MaxTest = 5)]
    public void The_two_methods_agree_on_the_dense_families_in_any_units(DoNotSize<int> seed)
    {
        foreach (string family in LpFamilies.Names)
        {
            DenseLp lp = LpFamilies.Make(family, 64, 8, seed.Item);
            LpSolution first = Lp.Solve(lp.Program);
            KnownLp known = new(lp, LpSolverTests.StatusOf(family), first.Status == LpStatus.Optimal ? first.Objective : double.NaN);
            Solving.AssertSolved(known);
            Solving.AssertSolved(RandomLps.InWildUnits(known, new(seed.Item)));
        }
    }
}
