using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Bench;

/// <summary>A reused solver with default options, bound to one program: in its dense form if that is given, and else in compressed rows.</summary>
internal sealed class OurLpSolver
{
    private readonly DenseLp dense;
    private readonly LpSolver solver;
    private readonly double[] x, duals;

    public OurLpSolver(SparseLp lp, DenseLp? dense, bool isWarm)
    {
        _ = isWarm;
        this.dense = dense ?? lp.ToDense();
        solver = new(lp.Rows, lp.Columns);
        (x, duals) = (new double[lp.Columns], new double[lp.Rows]);
    }

    public LpResult Result { get; private set; }

    public void Solve() => Result = solver.Solve(dense.Program, new LpOutput { X = x, Duals = duals });
}
