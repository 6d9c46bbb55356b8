using System.Runtime.CompilerServices;
using RescaledLp.Fast.Cones;
using RescaledLp.Fast.Cones.Sparse;

namespace RescaledLp.Fast;

/// <summary>
/// A reusable solver for Ax &gt; 0. It takes all its memory when it is made, and solves any problem up to that size without
/// allocating; only one that is sized by entries may grow its factors. It serves one thread at a time; separate solvers share nothing.
/// </summary>
public sealed class ConeSolver
{
    private readonly SolverGuard guard;
    private readonly IConeEngine engine;

    /// <summary>Makes a solver for up to this many rows and columns. It works on a dense copy, even of a sparse view.</summary>
    /// <exception cref="ArgumentException">The options give the eager method a rescaling, or ask it to be literal.</exception>
    public ConeSolver(int maxRows, int maxColumns, ConeOptions? options = null)
        : this(maxRows, maxColumns, ConeEngine.Create(options ?? ConeOptions.Default))
    {
    }

    /// <summary>
    /// Makes a solver for sparse cones of up to this many rows, columns and entries. Its memory is linear in the three, apart from
    /// factors, which it takes when a cone first needs them and keeps, within <see cref="ConeOptions.MaxFactorBytes"/>.
    /// </summary>
    /// <param name="maxRows">The most rows.</param>
    /// <param name="maxColumns">The most columns.</param>
    /// <param name="maxEntries">The most entries that a sparse view stores, or that are not zero in a dense one.</param>
    /// <param name="options">How to solve, or null for the defaults.</param>
    /// <exception cref="ArgumentException">The options give the eager method a rescaling, or ask it to be literal.</exception>
    public ConeSolver(int maxRows, int maxColumns, int maxEntries, ConeOptions? options)
    {
        guard = new SolverGuard(new Capacity(maxRows, maxColumns, maxEntries), "solver");
        engine = SparseConeEngine.Create(maxRows, maxColumns, maxEntries, options ?? ConeOptions.Default);
    }

    /// <summary>A solver around an engine that is sized by entries, and has its memory.</summary>
    internal ConeSolver(Capacity size, IConeEngine engine) => (guard, this.engine) = (new SolverGuard(size, "solver"), engine);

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
    /// <exception cref="ArgumentException">
    /// A size does not fit, an entry is NaN or infinite, or the method needs dense matrices past <see cref="ConeOptions.MaxFactorBytes"/>.
    /// </exception>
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

    /// <summary>A solver of just this matrix's size, by entries if it is sparse.</summary>
    internal static ConeSolver For(MatrixView matrix, ConeOptions? options) => For(Capacity.Of(matrix), options);

    internal static ConeSolver For(Capacity size, ConeOptions? options) =>
        size.Entries is int entries ? new(size.Rows, size.Columns, entries, options) : new(size.Rows, size.Columns, options);

    /// <summary>Solves into new arrays. A certificate has a weight for every row, so it gets one only if there is one to return.</summary>
    internal ConeSolution SolveAndCopy(MatrixView matrix, SolveLimits limits)
    {
        double[] x = new double[matrix.Columns];
        ConeResult result = Solve(matrix, x, [], limits);
        return new ConeSolution(result, x, result.Status == ConeStatus.Infeasible ? engine.CopyCertificate(matrix.Rows) : []);
    }
}
