using System.Runtime.CompilerServices;
using RescaledLp.Fast.Cones.Eager;
using RescaledLp.Fast.Cones.Paper;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Lanes;

namespace RescaledLp.Fast.Cones;

/// <summary>A cone solver at one vector width, which is chosen here, once.</summary>
internal abstract class ConeEngine
{
    /// <summary>What the present or last solve has left.</summary>
    public Budget Budget { get; } = new();

    public static ConeEngine Create(ConeOptions options) => VectorWidth.Bits switch
    {
        512 => new ConeEngine<Lanes512>(options),
        256 => new ConeEngine<Lanes256>(options),
        _ => new ConeEngine<Lanes128>(options),
    };

    /// <summary>Lays the workspace out for a problem of this size.</summary>
    public abstract Workspace Carve(int rows, int columns);

    public abstract ConeResult Solve(MatrixView matrix, Span<double> x, Span<double> certificate, in SolveLimits limits, ConeWarmStart? start);

    /// <summary>After an infeasible answer, gives its weights.</summary>
    public abstract double[] CopyCertificate(int rows);

    /// <summary>After a feasible answer by the paper's loop, writes the last coordinates x = T·u, and the point u.</summary>
    public abstract void ReadFrame(double[,] transform, Span<double> point);
}

/// <summary>Runs a solve: scales the cone, runs the methods in turn until one has a decisive proof, and delivers it.</summary>
internal sealed class ConeEngine<V> : ConeEngine
    where V : unmanaged, ILanes<V>
{
    /// <summary>The eager method's steps from a warm start, after which it starts cold. Cold starts seldom take as many.</summary>
    private const int WarmSteps = 30;

    /// <summary>The default step limits. A step of a method without a Hessian is cheap, and a thin cone needs millions of them.</summary>
    private const int SecondOrderSteps = 1_000_000, FirstOrderSteps = 10_000_000;

    private readonly Workspace workspace = new();
    private readonly Passes<V> passes;
    private readonly ScaledCone<V> cone;
    private readonly ConeCandidates<V> candidates;
    private readonly ConeTrace<V> trace;
    private readonly bool isEager;
    private readonly int defaultSteps;

    /// <summary>Where the methods' blocks start. Only one method runs at a time, so they share that memory.</summary>
    private long methodsStart;

    public ConeEngine(ConeOptions options)
    {
        isEager = options.Method == ConeMethod.Eager;
        if (isEager && (options.Literal || options.Rescaling != ConeRescaling.MultiRank))
        {
            throw new ArgumentException("Rescaling and Literal are for the paper's methods. Set Method to one of them, such as Spectral.", nameof(options));
        }

        defaultSteps = isEager || options.Method == ConeMethod.Spectral ? SecondOrderSteps : FirstOrderSteps;
        passes = new Passes<V>(options.Threads, Budget);
        cone = new ScaledCone<V>(passes);
        candidates = new ConeCandidates<V>(passes, cone, options.Tolerance);
        trace = new ConeTrace<V>(Budget, cone, options.Progress);
        Eager = new EagerMethod<V>(passes, cone, candidates, trace);
        Paper = new PaperMethod<V>(passes, cone, candidates, trace, options);
    }

    public ScaledCone<V> Scaled => cone;

    public EagerMethod<V> Eager { get; }

    public PaperMethod<V> Paper { get; }

    /// <summary>The steps that the eager method gets in one scaling.</summary>
    public int EagerSteps { get; init; } = 100;

    [MethodImpl(Jit.Hot)]
    public override Workspace Carve(int rows, int columns)
    {
        CarveForEager(rows, columns);
        long eagerEnd = workspace.Position;
        CarveForPaper(rows, columns);
        workspace.Rewind(Math.Max(eagerEnd, workspace.Position));
        return workspace;
    }

    [MethodImpl(Jit.Hot)]
    public override ConeResult Solve(MatrixView matrix, Span<double> x, Span<double> certificate, in SolveLimits limits, ConeWarmStart? start)
    {
        Budget.Start(limits, defaultSteps);
        trace.Rescalings = 0;
        CarveForEager(matrix.Rows, matrix.Columns);
        cone.Load(matrix);
        if (!Budget.Interrupted())
        {
            Decide(matrix, start);
        }

        // A certificate that is valid but not decisive stands only if the search for better ended by itself.
        ConeStatus status = candidates.Verdict is ConeStatus verdict && (candidates.IsDecisive || Budget.Stop == Stop.None) ? verdict : Budget.Stop.ToStatus(ConeStatus.StepLimit);
        SolverGuard.Deliver(status == ConeStatus.Feasible, candidates.Point, x);
        SolverGuard.Deliver(status == ConeStatus.Infeasible, candidates.Certificate, certificate);
        double residual = status == candidates.Verdict ? candidates.Residual : double.NaN;
        return new ConeResult { Status = status, Steps = Budget.Steps, Rescalings = trace.Rescalings, Residual = residual };
    }

    public override double[] CopyCertificate(int rows)
    {
        double[] weights = candidates.Certificate.Span[..rows].ToArray();
        GC.KeepAlive(workspace);
        return weights;
    }

    public override void ReadFrame(double[,] transform, Span<double> point)
    {
        for (int i = 0; i < point.Length; i++)
        {
            point[i] = cone.Rows.Rows == 0 ? 0 : Paper.Iterate.Point[i];
            for (int j = i; j < point.Length; j++)
            {
                transform[i, j] = cone.ColumnScale[i] * Math.ScaleB(cone.FrameEntry(i, j), -Math.ILogB(cone.FrameSize));
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void CarveForEager(int rows, int columns)
    {
        workspace.Rewind();
        passes.Carve(workspace, rows, columns, columns);
        cone.Carve(workspace, rows, columns);
        candidates.Carve(workspace, rows, columns);
        methodsStart = workspace.Position;
        Eager.Carve(workspace, rows, columns);
    }

    [MethodImpl(Jit.Hot)]
    private void CarveForPaper(int rows, int columns)
    {
        workspace.Rewind(methodsStart);
        Paper.Carve(workspace, rows, columns);
    }

    [MethodImpl(Jit.Hot)]
    private void Decide(MatrixView matrix, ConeWarmStart? start)
    {
        if (cone.ZeroRow >= 0)
        {
            candidates.AcceptZeroRow(cone.ZeroRow);
            return;
        }

        if (matrix.Rows == 0)
        {
            Vectors<V>.Fill(candidates.Point, 0);
            candidates.TryPoint(matrix, candidates.Point);
            return;
        }

        if (isEager && start?.Columns == matrix.Columns && !(Eager.Run(matrix, WarmSteps, start) && candidates.IsDecisive))
        {
            cone.Reload(matrix);
        }

        bool endedEagerly = !IsOpen() || Search(matrix);
        if (isEager && start is not null && candidates.Verdict == ConeStatus.Feasible)
        {
            if (endedEagerly)
            {
                Eager.Save(start);
            }
            else
            {
                start.Clear();
            }
        }

        if (IsOpen())
        {
            cone.LoadWithoutUnits(matrix);
            Search(matrix);
            if (isEager && candidates.Verdict == ConeStatus.Feasible)
            {
                // A start is read in the first scaling, which did not suit this cone.
                start?.Clear();
            }
        }
    }

    /// <summary>Searches in the loaded scaling, and returns whether the eager method ended the search without handing over.</summary>
    [MethodImpl(Jit.Hot)]
    private bool Search(MatrixView matrix)
    {
        if (isEager)
        {
            if (Eager.Run(matrix, EagerSteps, null) || !IsOpen())
            {
                return true;
            }

            cone.Reload(matrix);
        }

        CarveForPaper(matrix.Rows, matrix.Columns);
        Paper.Run(matrix);
        return false;
    }

    [MethodImpl(Jit.Inline)]
    private bool IsOpen() => !candidates.IsDecisive && Budget.Stop == Stop.None;
}
