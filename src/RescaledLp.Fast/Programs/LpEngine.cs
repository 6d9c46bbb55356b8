using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Lanes;
using RescaledLp.Fast.Programs.InteriorPoint;
using RescaledLp.Fast.Programs.Reduction;

namespace RescaledLp.Fast.Programs;

/// <summary>A solver for linear programs at one vector width, which is chosen here, once.</summary>
internal abstract class LpEngine
{
    public static LpEngine Create(LpOptions options) => VectorWidth.Bits switch
    {
        512 => new LpEngine<Lanes512>(options),
        256 => new LpEngine<Lanes256>(options),
        _ => new LpEngine<Lanes128>(options),
    };

    /// <summary>Lays the workspace out for a program of this size.</summary>
    public abstract Workspace Carve(int rows, int columns);

    /// <summary>Takes all the memory that programs of up to this size need.</summary>
    public abstract void Allocate(int rows, int columns);

    public abstract LpResult Solve(in LinearProgram program, in LpOutput output, in SolveLimits limits);
}

/// <summary>Runs a solve: scales the program, runs the method until a proof is settled, and delivers it.</summary>
internal sealed class LpEngine<V> : LpEngine
    where V : unmanaged, ILanes<V>
{
    private const int DefaultSteps = 100_000;

    private readonly Workspace workspace = new();
    private readonly LpParts<V> parts;
    private readonly PrimalDualMethod<V> primalDual;
    private readonly ReductionMethod<V>? reduction;

    public LpEngine(LpOptions options)
    {
        parts = new LpParts<V>(options);
        primalDual = new PrimalDualMethod<V>(parts);
        reduction = options.Method == LpMethod.Reduction ? new ReductionMethod<V>(parts, workspace, options.Threads) : null;
    }

    /// <summary>The regulariser of each attempt. The first settles nearly every program; the later ones also change the scaling.</summary>
    private static ReadOnlySpan<double> Regularizers => [1e-11, 1e-11, 1e-14, 1e-14, 1e-8];

    [MethodImpl(Jit.Hot)]
    public override Workspace Carve(int rows, int columns)
    {
        workspace.Rewind();
        parts.Carve(workspace, rows, columns);
        if (reduction is null)
        {
            primalDual.Carve(workspace);
        }
        else
        {
            reduction.Carve();
        }

        return workspace;
    }

    public override void Allocate(int rows, int columns)
    {
        Carve(rows, columns).Allocate();
        reduction?.Allocate();
    }

    [MethodImpl(Jit.Hot)]
    public override LpResult Solve(in LinearProgram program, in LpOutput output, in SolveLimits limits)
    {
        parts.Budget.Start(limits, DefaultSteps);
        Carve(program.Matrix.Rows, program.Matrix.Columns);
        parts.Given.Load(program);
        parts.Scaled.Load(program.Matrix);
        LpStatus status = parts.Budget.Interrupted() ? parts.Budget.Stop.ToStatus(LpStatus.StepLimit) : Decide(program.Matrix);
        Deliver(status, output);
        (double objective, double residual) = status switch
        {
            LpStatus.Optimal => (parts.Optimum.Objective, parts.Optimum.Error),
            LpStatus.Infeasible => (double.NaN, parts.Rays.CertificateError),
            LpStatus.Unbounded => (double.NegativeInfinity, Math.Max(parts.Rays.RayError, parts.Optimum.Error)),
            _ => (double.NaN, double.NaN),
        };
        return new LpResult { Status = status, Objective = (parts.Given.Sense * objective) + 0.0, Steps = parts.Budget.Steps, Residual = residual };
    }

    [MethodImpl(Jit.Hot)]
    private LpStatus Decide(MatrixView matrix)
    {
        if (parts.Given.IsCrossed || parts.Scaled.ImpossibleRow >= 0)
        {
            parts.Rays.AcceptContradiction(parts.Scaled.ImpossibleRow);
            return LpStatus.Infeasible;
        }

        LpStatus found = LpStatus.Unbounded;
        if (parts.Scaled.EndlessColumn >= 0)
        {
            parts.Rays.AcceptEndlessColumn(parts.Scaled.EndlessColumn);
        }
        else if ((found = Search(matrix, seeksRay: true)) is not (LpStatus.Unbounded or LpStatus.NumericalTrouble))
        {
            return found;
        }

        // A ray alone proves nothing: the feasible set may be empty. It may also be empty when the cost has led the search astray.
        parts.Given.ClearCost();
        parts.Scaled.ScaleVectors();
        parts.Optimum.Forget();
        LpStatus status = Search(matrix, seeksRay: false);
        return status == LpStatus.Optimal ? found : status;
    }

    /// <summary>Makes attempts until a proof is settled. A ray is reported as unbounded.</summary>
    [MethodImpl(Jit.Hot)]
    private LpStatus Search(MatrixView matrix, bool seeksRay)
    {
        RayProofs<V> rays = parts.Rays;
        for (int attempt = 0; attempt < (reduction is null ? Regularizers.Length : ReductionMethod<V>.Attempts); attempt++)
        {
            if (attempt > 0)
            {
                parts.Scaled.Load(matrix, !parts.Scaled.IsUnitFree);
            }

            if (!parts.Budget.Interrupted())
            {
                Attempt(matrix, attempt);
            }

            // A proof that is only valid stands once both scalings have been tried.
            Standing enough = attempt == 0 || parts.Budget.Stop != Stop.None ? Standing.Decisive : Standing.Valid;
            LpStatus status = rays.CertificateStanding == Standing.Decisive ? LpStatus.Infeasible
                : seeksRay && rays.RayStanding == Standing.Decisive ? LpStatus.Unbounded
                : parts.Optimum.Error <= OptimumProof<V>.Acceptable ? LpStatus.Optimal
                : rays.CertificateStanding >= enough ? LpStatus.Infeasible
                : seeksRay && rays.RayStanding >= enough ? LpStatus.Unbounded
                : parts.Budget.Stop.ToStatus(LpStatus.StepLimit);
            if (status != LpStatus.NumericalTrouble)
            {
                return status;
            }
        }

        return LpStatus.NumericalTrouble;
    }

    [MethodImpl(Jit.Inline)]
    private void Attempt(MatrixView matrix, int attempt)
    {
        if (reduction is null)
        {
            primalDual.Run(matrix, Regularizers[attempt], leavesOutFarSides: attempt == 0);
        }
        else
        {
            reduction.Run(matrix, attempt);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Deliver(LpStatus status, in LpOutput output)
    {
        GivenProgram<V> given = parts.Given;
        Block<V> levels = parts.Optimum.Levels, multipliers = parts.Optimum.Multipliers;
        bool optimal = status == LpStatus.Optimal, unbounded = status == LpStatus.Unbounded;
        for (int k = 0; k < levels.Length && (optimal || unbounded); k += V.Count)
        {
            // Adding zero turns −0 into 0.
            multipliers.At(k) = (V.All(given.Sense) * multipliers.At(k)) + default(V);
            levels.At(k) += default(V);
        }

        SolverGuard.Deliver(optimal || unbounded, given.OnColumns(levels), output.X);
        SolverGuard.Deliver(optimal || unbounded, levels, output.Activities);
        SolverGuard.Deliver(optimal, multipliers, output.Duals);
        SolverGuard.Deliver(optimal, given.OnColumns(multipliers), output.ReducedCosts);
        SolverGuard.Deliver(status == LpStatus.Infeasible, parts.Rays.Certificate, output.Certificate);
        SolverGuard.Deliver(unbounded, parts.Rays.Ray, output.Ray);
    }
}
