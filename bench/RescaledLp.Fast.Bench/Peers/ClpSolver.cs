using System.Runtime.InteropServices;
using RescaledLp.Fast.Families;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Lanes;
using RescaledLp.Fast.Kernels.Metrics;
using RescaledLp.Fast.Kernels.Sparse;
using RescaledLp.Fast.Kernels.Sparse.Supernodal;

namespace RescaledLp.Fast.Bench;

/// <summary>Clp, through the C interface of the library that OR-Tools ships.</summary>
internal sealed unsafe partial class ClpSolver(PeerLp lp) : IPeerSolver
{
    private const string Library = "libClp.so.1";

    // The values of ClpSolve.hpp and of ClpModel::status.
    private const int UseDual = 0, UsePrimalOrSprint = 2, UseBarrierWithoutCrossover = 4;
    private const int PresolveOn = 0, PresolveOff = 1, Default = -1;
    private const int Optimal = 0, Infeasible = 1, Unbounded = 2;

    // The barrier forms AAᵀ entry by entry before it first looks at the clock. With more products than this, that alone takes
    // many times as long as a whole solve by the simplex method.
    private const double MostBarrierProducts = 1e8;

    // Nor does it look at the clock inside a factor. Where even our ordering leaves this many flops, ten of them pass any limit of a race.
    private const double MostBarrierFlops = 1e10;

    private readonly nint options = ClpSolve_new();
    private nint model = Clp_newModel();
    private (PeerMethod Method, bool Presolve) settings;

    public static string Version() => Marshal.PtrToStringUTF8(Clp_Version())!;

    public static PeerMethod[] Methods(PeerLp lp) =>
        lp.Starts.Zip(lp.Starts.Skip(1), (start, end) => Math.Pow(end - start, 2)).Sum() <= MostBarrierProducts && FactorFlops(lp) <= MostBarrierFlops
            ? Enum.GetValues<PeerMethod>()
            : [PeerMethod.DualSimplex, PeerMethod.PrimalSimplex];

    public void Configure(PeerMethod method, bool presolve, double seconds)
    {
        // A model keeps tolerances and perturbations that an earlier method changed.
        Clp_deleteModel(model);
        model = Clp_newModel();
        settings = (method, presolve);
        Clp_setLogLevel(model, 0);
        Clp_setMaximumSeconds(model, double.IsFinite(seconds) ? seconds : Default);
        int type = method switch
        {
            PeerMethod.DualSimplex => UseDual,
            PeerMethod.PrimalSimplex => UsePrimalOrSprint,
            _ => UseBarrierWithoutCrossover,
        };
        ClpSolve_setSolveType(options, type, Default);
        ClpSolve_setPresolveType(options, presolve ? PresolveOn : PresolveOff, Default);
    }

    public void Solve()
    {
        Clp_loadProblem(model, lp.Columns, lp.Rows, lp.Starts, lp.RowIndices, lp.Values, lp.Lower, lp.Upper, lp.Cost, lp.RowLower, lp.RowUpper);

        // The direct calls spare a small model the driver's analysis. Each returns the status that ReadAnswer asks for.
        _ = settings switch
        {
            (PeerMethod.DualSimplex, false) => Clp_dual(model, 0),
            (PeerMethod.PrimalSimplex, false) => Clp_primal(model, 0),
            _ => Clp_initialSolveWithOptions(model, options),
        };
    }

    public void Edit(Change change)
    {
        lp.Record(change);
        if (change.Datum == Datum.Entry)
        {
            Clp_modifyCoefficient(model, change.Row, change.Column, change.Value, keepZero: 1);
            return;
        }

        // The C interface replaces only whole vectors, but hands out its own to be written to.
        (int i, int j) = (change.Row, change.Column);
        _ = change.Datum switch
        {
            Datum.Cost => Clp_objective(model)[j] = lp.Cost[j],
            Datum.Lower => Clp_columnLower(model)[j] = change.Value,
            Datum.Upper => Clp_columnUpper(model)[j] = change.Value,
            Datum.RowLower => Clp_rowLower(model)[i] = change.Value,
            _ => Clp_rowUpper(model)[i] = change.Value,
        };
    }

    public void Resolve() => _ = settings.Method == PeerMethod.DualSimplex ? Clp_dual(model, 0) : Clp_primal(model, 0);

    public PeerAnswer ReadAnswer() => Clp_status(model) switch
    {
        Optimal => new(
            PeerStatus.Optimal,
            new Span<double>(Clp_getColSolution(model), lp.Columns).ToArray(),
            new Span<double>(Clp_getRowPrice(model), lp.Rows).ToArray()),
        Infeasible or Unbounded => new(PeerStatus.NoOptimum, [], []),
        _ => new(PeerStatus.Stopped, [], []),
    };

    public void Dispose()
    {
        Clp_deleteModel(model);
        ClpSolve_delete(options);
    }

    /// <summary>The flops of a sparse Cholesky factor of AAᵀ.</summary>
    private static double FactorFlops(PeerLp lp)
    {
        var columns = new SparseMatrix(lp.Columns, lp.Values.Length);
        columns.Load(new MatrixView(lp.Starts, lp.RowIndices, lp.Values, lp.Rows));
        var factor = new SparseMetric<Lanes128>(new Budget(), long.MaxValue);
        return factor.Analyze(columns, double.MaxValue) == Analysis.Ready ? factor.Cost.Flops : double.PositiveInfinity;
    }

    [LibraryImport(Library)]
    private static partial nint Clp_Version();

    [LibraryImport(Library)]
    private static partial nint Clp_newModel();

    [LibraryImport(Library)]
    private static partial void Clp_deleteModel(nint model);

    [LibraryImport(Library)]
    private static partial nint ClpSolve_new();

    [LibraryImport(Library)]
    private static partial void ClpSolve_delete(nint options);

    [LibraryImport(Library)]
    private static partial void ClpSolve_setSolveType(nint options, int type, int extra);

    [LibraryImport(Library)]
    private static partial void ClpSolve_setPresolveType(nint options, int type, int extra);

    [LibraryImport(Library)]
    private static partial void Clp_setLogLevel(nint model, int level);

    [LibraryImport(Library)]
    private static partial void Clp_setMaximumSeconds(nint model, double seconds);

    [LibraryImport(Library)]
    private static partial void Clp_loadProblem(
        nint model, int columns, int rows, int[] starts, int[] rowIndices, double[] values, double[] lower, double[] upper, double[] cost,
        double[] rowLower, double[] rowUpper);

    [LibraryImport(Library)]
    private static partial void Clp_modifyCoefficient(nint model, int row, int column, double value, byte keepZero);

    [LibraryImport(Library)]
    private static partial double* Clp_objective(nint model);

    [LibraryImport(Library)]
    private static partial double* Clp_columnLower(nint model);

    [LibraryImport(Library)]
    private static partial double* Clp_columnUpper(nint model);

    [LibraryImport(Library)]
    private static partial double* Clp_rowLower(nint model);

    [LibraryImport(Library)]
    private static partial double* Clp_rowUpper(nint model);

    [LibraryImport(Library)]
    private static partial int Clp_dual(nint model, int valuesPass);

    [LibraryImport(Library)]
    private static partial int Clp_primal(nint model, int valuesPass);

    [LibraryImport(Library)]
    private static partial int Clp_initialSolveWithOptions(nint model, nint options);

    [LibraryImport(Library)]
    private static partial int Clp_status(nint model);

    [LibraryImport(Library)]
    private static partial double* Clp_getColSolution(nint model);

    [LibraryImport(Library)]
    private static partial double* Clp_getRowPrice(nint model);
}
