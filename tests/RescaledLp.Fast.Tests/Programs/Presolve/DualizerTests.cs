using RescaledLp.Fast.Families;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Programs.Presolve;

namespace RescaledLp.Fast.Tests.Programs.Presolve;

public class DualizerTests
{
    [Fact]
    public void The_dual_has_the_same_optimum_and_its_basis_needs_no_pivot()
    {
        var dualizer = new Dualizer(30, 100, 200);
        List<LpStatus> seen = [];
        foreach (SparseLp lp in RandomLps.Make(300, seed => Reducible.ByDualizing(new Random(seed))))
        {
            if (dualizer.Reduce(lp.Program, new Budget()))
            {
                var plain = new Solved(lp);
                plain.AssertAgreesWith(dualizer, keepsStatus: false);
                Assert.InRange(dualizer.Reduced.Matrix.Columns, 0, Dualizer.MostColumns(lp.Rows, lp.Columns));
                seen.Add(plain.Result.Status);
            }
        }

        Assert.Equal([LpStatus.Optimal, LpStatus.Infeasible, LpStatus.Unbounded], seen.Distinct().Order());
        Assert.InRange(seen.Count(status => status == LpStatus.Optimal), 100, 300);
    }

    [Theory]
    [InlineData("quantile", true)]
    [InlineData("shortfall", true)]
    [InlineData("battery", false)]
    [InlineData("transport", false)]
    public void Only_a_much_shorter_dual_is_taken(string workload, bool isTaken)
    {
        SparseLp lp = LpWorkload.Make(workload, 1).Lp;
        Assert.Equal(isTaken, new Dualizer(lp.Rows, lp.Columns, lp.Values.Length).Reduce(lp.Program, new Budget()));
    }
}
