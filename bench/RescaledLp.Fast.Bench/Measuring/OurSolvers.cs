using RescaledLp.Fast.Cones;
using RescaledLp.Fast.Families;
using RescaledLp.Fast.Kernels.Lanes;
using RescaledLp.Fast.Programs;

namespace RescaledLp.Fast.Bench;

/// <summary>Times one call of a reused solver, with its answer and proof written out.</summary>
internal static class OurSolvers
{
    /// <summary>Times a cone. Null if the solver stopped at a limit; a wrong verdict ends the run.</summary>
    public static Solved? TryTimeCone(Meter meter, double[,] matrix, bool feasible, ConeEngine engine, SolveLimits limits = default)
    {
        (int m, int n) = (matrix.GetLength(0), matrix.GetLength(1));
        var solver = new ConeSolver(m, n, engine);
        (double[] x, double[] certificate) = (new double[n], new double[m]);
        ConeResult result = solver.Solve(matrix, x, certificate, limits);
        if (result.Status is not (ConeStatus.Feasible or ConeStatus.Infeasible))
        {
            return null;
        }

        return result.Status == ConeStatus.Feasible == feasible
            ? new(result.Steps, meter.Time(() => solver.Solve(matrix, x, certificate)))
            : throw new InvalidOperationException($"The verdict {result.Status} on a {m}×{n} cone is wrong.");
    }

    public static Solved TimeCone(Meter meter, string family, Shape shape, ConeEngine? engine = null) =>
        TryTimeCone(meter, ConeFamilies.Make(family, shape.M, shape.N, Shape.Seed), ConeFamilies.IsFeasible(family), engine ?? ConeEngine.Create(new()))
        ?? throw new InvalidOperationException($"The solver stopped on {family} {shape}.");

    /// <summary>Times the 256-bit kernels on a cone, where they are not the default anyway.</summary>
    public static Solved? TimeConeOnAvx2(Meter meter, string family, Shape shape, ConeOptions options) =>
        Engine.VectorBits > 256 ? TimeCone(meter, family, shape, new ConeEngine<Lanes256>(options)) : null;

    /// <summary>Times a program. Null if the solver did not prove an optimum.</summary>
    public static (Solved Solved, double Optimum)? TryTimeLp(Meter meter, OurLpSolver solver)
    {
        // The first solve may grow the factor.
        solver.Solve();
        return solver.Result is { Status: LpStatus.Optimal } result ? (new(result.Steps, meter.Time(solver.Solve), result.Pivots), result.Objective) : null;
    }

    public static (Solved Solved, double Optimum) TimeLp(Meter meter, DenseLp lp, LpEngine? engine = null)
    {
        var solver = new LpSolver(lp.Rows, lp.Columns, engine ?? LpEngine.Create(new()));
        (double[] x, double[] duals) = (new double[lp.Columns], new double[lp.Rows]);
        LpResult Solve() => solver.Solve(lp.Program, new LpOutput { X = x, Duals = duals });
        return Solve() is { Status: LpStatus.Optimal } result
            ? (new(result.Steps, meter.Time(() => Solve()), result.Pivots), result.Objective)
            : throw new InvalidOperationException($"The solver found no optimum of a {lp.Rows}×{lp.Columns} program.");
    }

    /// <summary>Times the 256-bit kernels on a program, where they are not the default anyway.</summary>
    public static Solved? TimeLpOnAvx2(Meter meter, DenseLp lp) => Engine.VectorBits > 256 ? TimeLp(meter, lp, new LpEngine<Lanes256>(new())).Solved : null;
}
