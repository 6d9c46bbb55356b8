using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast;

/// <summary>A cone solver at one vector width, which is chosen here, once.</summary>
internal abstract class ConeEngine
{
    public static ConeEngine Create(ConeOptions options) => Engine.VectorBits switch
    {
        512 => new ConeEngine<Lanes512>(options),
        256 => new ConeEngine<Lanes256>(options),
        _ => new ConeEngine<Lanes128>(options),
    };

    /// <summary>Lays the workspace out for a problem of this size.</summary>
    public abstract Workspace Carve(int rows, int columns);

    public abstract ConeResult Solve(MatrixView matrix, Span<double> x, Span<double> certificate, in SolveLimits limits, ConeWarmStart? start);
}

/// <summary>Runs a solve: scales the cone, runs the methods in turn until one has a decisive proof, and delivers it.</summary>
internal sealed class ConeEngine<V> : ConeEngine
    where V : unmanaged, ILanes<V>
{
    /// <summary>The eager method's steps from a warm start, after which it starts cold. Cold starts seldom take as many.</summary>
    private const int WarmSteps = 30;

    private const int DefaultSteps = 1_000_000;

    private readonly Workspace workspace = new();
    private readonly Budget budget = new();
    private readonly Passes<V> passes;
    private readonly ScaledCone<V> cone;
    private readonly ConeProof<V> proof;

    public ConeEngine(ConeOptions options)
    {
        passes = new Passes<V>(options.Threads, budget);
        cone = new ScaledCone<V>(passes);
        proof = new ConeProof<V>(passes, cone, options.Tolerance);
        Eager = new EagerMethod<V>(passes, cone, proof);
    }

    public EagerMethod<V> Eager { get; }

    /// <summary>The steps that the eager method gets in one scaling.</summary>
    public int EagerSteps { get; init; } = 100;

    [MethodImpl(Jit.Hot)]
    public override Workspace Carve(int rows, int columns)
    {
        workspace.Rewind();
        passes.Carve(workspace, rows, columns, columns);
        cone.Carve(workspace, rows, columns);
        proof.Carve(workspace, rows, columns);
        Eager.Carve(workspace, rows, columns);
        return workspace;
    }

    [MethodImpl(Jit.Hot)]
    public override ConeResult Solve(MatrixView matrix, Span<double> x, Span<double> certificate, in SolveLimits limits, ConeWarmStart? start)
    {
        budget.Start(limits, DefaultSteps);
        Carve(matrix.Rows, matrix.Columns);
        cone.Load(matrix);
        if (!budget.Interrupted())
        {
            Decide(matrix, start);
        }

        // A certificate that is valid but not decisive stands only if the search for better ended by itself.
        ConeStatus status = proof.Verdict is ConeStatus verdict && (proof.IsDecisive || budget.Stop == Stop.None) ? verdict : budget.Stop.AsConeStatus();
        SolverGuard.Deliver(status == ConeStatus.Feasible, proof.Point, x);
        SolverGuard.Deliver(status == ConeStatus.Infeasible, proof.Certificate, certificate);
        double residual = status == proof.Verdict ? proof.Residual : double.NaN;
        return new ConeResult { Status = status, Steps = budget.Steps, Rescalings = budget.Steps, Residual = residual };
    }

    [MethodImpl(Jit.Hot)]
    private void Decide(MatrixView matrix, ConeWarmStart? start)
    {
        if (cone.ZeroRow >= 0)
        {
            proof.AcceptZeroRow(cone.ZeroRow);
            return;
        }

        if (matrix.Rows == 0)
        {
            Vectors<V>.Fill(proof.Point, 0);
            proof.TryPoint(matrix, proof.Point);
            return;
        }

        if (start?.Columns == matrix.Columns && !(Eager.Run(matrix, WarmSteps, start) && proof.IsDecisive))
        {
            cone.Reload(matrix);
        }

        if (IsOpen())
        {
            Search(matrix);
        }

        if (start is not null && proof.Verdict == ConeStatus.Feasible)
        {
            Eager.Save(start);
        }

        if (IsOpen())
        {
            cone.LoadWithoutUnits(matrix);
            Search(matrix);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Search(MatrixView matrix) => Eager.Run(matrix, EagerSteps, null);

    [MethodImpl(Jit.Inline)]
    private bool IsOpen() => !proof.IsDecisive && budget.Stop == Stop.None;
}
