using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests.Programs.InteriorPoint;

public class CrossoverTests
{
    /// <summary>Neighbouring points of a fit give nearly equal rows, and the interior point finds both tight.</summary>
    [Fact]
    public void A_nearly_singular_guess_is_repaired_and_leaves_the_simplex_few_pivots()
    {
        DenseLp lp = LpFamilies.Make("minimax", 1000, 100, 2);
        LpSolution answer = Lp.Solve(lp.Program);
        Assert.Equal((LpStatus.Optimal, null), (answer.Status, LpProofs.Fault(lp, answer)));
        Assert.InRange(answer.Pivots, 0, 30);
    }
}
