using System.Diagnostics;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Lanes;

namespace RescaledLp.Fast.Geometry;

/// <summary>What the stages of one separation or rounding share: the limits, the threads and the memory.</summary>
internal sealed class GeometryRun
{
    /// <summary>Each stage has a limit of its own, so this one is never the first to be reached.</summary>
    private const int DefaultSteps = int.MaxValue;

    /// <summary>The cone solver seldom needs more to find a point. A cone that it leaves open goes to the primal-dual path.</summary>
    private const int ConeSteps = 40;

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly List<Workspace> workspaces = [];
    private readonly SolveLimits limits;

    public GeometryRun(GeometryOptions? options, SolveLimits limits)
    {
        this.limits = limits;
        Threads = options?.Threads ?? 1;
        Budget.Start(limits, DefaultSteps);
    }

    public Budget Budget { get; } = new();

    public int Threads { get; }

    /// <summary>What is left of the limits, for a solver that counts its own steps.</summary>
    public SolveLimits Left => limits.LeftSince(started) with { MaxSteps = limits.MaxSteps - Budget.Steps };

    /// <summary>Counts the steps of such a solver.</summary>
    public void Charge(int steps)
    {
        for (int step = 0; step < steps; step++)
        {
            Budget.TryStep();
        }
    }

    /// <summary>Runs <paramref name="carve"/> to count and then on zeroed memory, which lasts as long as this run is reachable.</summary>
    public void Allocate(Action<Workspace> carve)
    {
        Workspace workspace = new();
        long slack = workspace.Bytes;
        carve(workspace);
        int length = checked((int)((workspace.Bytes - slack) / sizeof(double)));
        workspace.Allocate();
        workspace.Vector<Lanes128>(length).Span.Clear();
        workspace.Rewind();
        carve(workspace);
        workspaces.Add(workspace);
    }

    /// <summary>Looks for x with Ax &gt; 0 by the cone solver, within what is left of the limits.</summary>
    public bool TryFindInterior(MatrixView matrix, Span<double> x)
    {
        SolveLimits left = Left with { MaxSteps = Math.Min(ConeSteps, Left.MaxSteps ?? ConeSteps) };
        ConeResult result = ConeSolver.For(matrix, new ConeOptions { Threads = Threads }).Solve(matrix, x, [], left);
        Charge(result.Steps);
        return result.Status == ConeStatus.Feasible;
    }
}
