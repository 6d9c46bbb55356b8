using System.Runtime.CompilerServices;
using RescaledLp.Fast.Cones;

namespace RescaledLp.Fast;

/// <summary>
/// A reusable solver for Ax &gt; 0. It takes all its memory when it is made, and solves any problem up to that size without
/// allocating. It serves one thread at a time; separate solvers share nothing.
/// </summary>
public sealed class ConeSolver
{
    private readonly SolverGuard guard;
    private readonly ConeEngine engine;

    /// <summary>Makes a solver for up to this many rows and columns.</summary>
    /// <exception cref="ArgumentException">The options give the eager method a rescaling, or ask it to be literal.</exception>
    public ConeSolver(int maxRows, int maxColumns, ConeOptions? options = null)
        : this(maxRows, maxColumns, ConeEngine.Create(options ?? ConeOptions.Default))
    {
    }

    internal ConeSolver(int maxRows, int maxColumns, ConeEngine engine)
    {
        guard = new SolverGuard(maxRows, maxColumns);
        this.engine = engine;
        engine.Carve(maxRows, maxColumns).Allocate();
    }

    /// <summary>The bytes that a solver of this size takes, apart from a few small objects. Allocates no workspace.</summary>
    public static long WorkspaceBytes(int maxRows, int maxColumns, ConeOptions? options = null)
    {
        SolverGuard.RequireCapacity(maxRows, maxColumns);
        return ConeEngine.Create(options ?? ConeOptions.Default).Carve(maxRows, maxColumns).Bytes;
    }

    /// <summary>Finds x with Ax &gt; 0, or a certificate that there is none. The output that the answer does not use is set to zero.</summary>
    /// <param name="matrix">A, one row a constraint.</param>
    /// <param name="x">Receives the point: one entry a column, or empty if it is not wanted.</param>
    /// <param name="certificate">Receives the certificate: one entry a row, or empty if it is not wanted.</param>
    /// <param name="limits">When to give up.</param>
    /// <param name="start">Where a like problem ended. It is read before the solve, and then holds this one's end. Only the eager method uses it.</param>
    /// <exception cref="ArgumentException">A size does not fit, or an entry is NaN or infinite.</exception>
    /// <exception cref="InvalidOperationException">Another thread is using this solver.</exception>
    [MethodImpl(Jit.Hot)]
    public ConeResult Solve(MatrixView matrix, Span<double> x, Span<double> certificate, SolveLimits limits = default, ConeWarmStart? start = null)
    {
        SolverGuard.RequireOutput(x, matrix.Columns, nameof(x));
        SolverGuard.RequireOutput(certificate, matrix.Rows, nameof(certificate));
        start?.RequireRoomFor(matrix, nameof(start));
        guard.Enter(matrix);
        try
        {
            long started = SolveMetrics.Start();
            ConeResult result = engine.Solve(matrix, x, certificate, limits, start);
            if (started != 0)
            {
                SolveMetrics.Record(started, "cone", result.Status.Name(), result.Steps);
            }

            return result;
        }
        finally
        {
            guard.Exit();
        }
    }

    /// <summary>Solves into new arrays. A certificate has a weight for every row, so it gets one only if there is one to return.</summary>
    internal ConeSolution SolveAndCopy(MatrixView matrix, SolveLimits limits)
    {
        double[] x = new double[matrix.Columns];
        ConeResult result = Solve(matrix, x, [], limits);
        return new ConeSolution(result, x, result.Status == ConeStatus.Infeasible ? engine.CopyCertificate(matrix.Rows) : []);
    }
}
