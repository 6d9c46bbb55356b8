using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests.Cones;

/// <summary>Asserts a verdict together with its proof, which is checked in exact arithmetic.</summary>
internal static class ConeAssert
{
    /// <summary>Solves the cone by the default method, and returns the answer once it has passed.</summary>
    public static ConeSolution Solves(MatrixView matrix, bool feasible)
    {
        ConeSolution solution = Cone.Solve(matrix);
        Proves(matrix, feasible, solution.Status, solution.X, solution.Certificate);
        return solution;
    }

    public static void Proves(MatrixView matrix, bool feasible, ConeStatus status, ReadOnlySpan<double> x, ReadOnlySpan<double> certificate)
    {
        Assert.Equal(feasible ? ConeStatus.Feasible : ConeStatus.Infeasible, status);
        Assert.True(
            feasible ? ExactConeProofs.IsInside(matrix, x) : ExactConeProofs.ProvesEmpty(matrix, certificate),
            $"The proof of '{status}' does not hold in exact arithmetic.");
    }
}
