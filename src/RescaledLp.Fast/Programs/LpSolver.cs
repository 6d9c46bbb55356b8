using System.Runtime.CompilerServices;
using RescaledLp.Fast.Programs;

namespace RescaledLp.Fast;

/// <summary>
/// A reusable solver for linear programs. It takes all its memory when it is made, and solves any program up to that size
/// without allocating. It serves one thread at a time; separate solvers share nothing.
/// </summary>
public sealed class LpSolver
{
    private readonly SolverGuard guard;
    private readonly LpEngine engine;

    /// <summary>Makes a solver for up to this many rows and columns.</summary>
    public LpSolver(int maxRows, int maxColumns, LpOptions? options = null)
        : this(maxRows, maxColumns, LpEngine.Create(options ?? LpOptions.Default))
    {
    }

    internal LpSolver(int maxRows, int maxColumns, LpEngine engine)
    {
        guard = new SolverGuard(maxRows, maxColumns);
        this.engine = engine;
        engine.Allocate(maxRows, maxColumns);
    }

    /// <inheritdoc cref="ConeSolver.WorkspaceBytes"/>
    public static long WorkspaceBytes(int maxRows, int maxColumns, LpOptions? options = null)
    {
        SolverGuard.RequireCapacity(maxRows, maxColumns);
        return LpEngine.Create(options ?? LpOptions.Default).Carve(maxRows, maxColumns).Bytes;
    }

    /// <summary>Finds an optimum, or proves that the program is infeasible or unbounded.</summary>
    /// <exception cref="ArgumentException">A length does not fit, a coefficient is not finite, or a side or bound is NaN.</exception>
    /// <exception cref="InvalidOperationException">Another thread is using this solver.</exception>
    [MethodImpl(Jit.Hot)]
    public LpResult Solve(in LinearProgram program, in LpOutput output, SolveLimits limits = default)
    {
        int m = program.Matrix.Rows, n = program.Matrix.Columns;
        SolverGuard.RequireLength(program.Cost.Length, n, "program.Cost");
        SolverGuard.RequireLength(program.Lower.Length, n, "program.Lower");
        SolverGuard.RequireLength(program.Upper.Length, n, "program.Upper");
        SolverGuard.RequireLength(program.RowLower.Length, m, "program.RowLower");
        SolverGuard.RequireLength(program.RowUpper.Length, m, "program.RowUpper");
        SolverGuard.RequireOutput(output.X, n, "output.X");
        SolverGuard.RequireOutput(output.ReducedCosts, n, "output.ReducedCosts");
        SolverGuard.RequireOutput(output.Ray, n, "output.Ray");
        SolverGuard.RequireOutput(output.Activities, m, "output.Activities");
        SolverGuard.RequireOutput(output.Duals, m, "output.Duals");
        SolverGuard.RequireOutput(output.Certificate, m, "output.Certificate");
        guard.Enter(program.Matrix);
        try
        {
            long started = SolveMetrics.Start();
            LpResult result = engine.Solve(program, output, limits);
            if (started != 0)
            {
                SolveMetrics.Record(started, "lp", result.Status.Name(), result.Steps);
            }

            return result;
        }
        finally
        {
            guard.Exit();
        }
    }
}
