using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Proofs.Cones;

namespace RescaledLp.Fast.Cones;

/// <summary>
/// Puts what a method proposes into the caller's terms, offers it to the proofs, and keeps what passed.
/// </summary>
/// <remarks>
/// A certificate that meets the tolerance, as given and as equilibrated, is valid. It is also decisive if it cancels each
/// column on its own, since no change of units alters that. One that is only valid may come from a feasible cone in awkward
/// units, so it is kept while the solver looks further.
/// </remarks>
internal sealed class ConeCandidates<V>(Passes<V> passes, WorkingCone<V> cone, double tolerance)
    where V : unmanaged, ILanes<V>
{
    /// <summary>How often the rows in a column that does not cancel are dropped, before the certificate counts as only valid.</summary>
    private const int MostPrunings = 4;

    /// <summary>Valid certificates that are not decisive, after which a method should stop looking in this scaling.</summary>
    private const int MostDoubts = 3;

    private readonly InteriorProof<V> interior = new(passes);
    private readonly GordanProof<V> gordan = new(passes, tolerance);

    public Block<V> Point, Certificate;
    private Block<V> candidate, sum, columnSizes;
    private int doubts;

    /// <summary>Feasible, infeasible, or null while nothing has passed.</summary>
    public ConeStatus? Verdict { get; private set; }

    /// <summary>Whether the verdict is final.</summary>
    public bool IsDecisive { get; private set; }

    /// <summary>Whether there is reason and budget to look further.</summary>
    public bool IsOpen
    {
        [MethodImpl(Jit.Inline)]
        get => !IsDecisive && passes.Budget.Stop == Stop.None;
    }

    public double Residual { get; private set; }

    public double Tolerance => tolerance;

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace, int rows, int columns)
    {
        Point = workspace.Vector<V>(columns);
        sum = workspace.Vector<V>(columns);
        columnSizes = workspace.Vector<V>(columns);
        Certificate = workspace.Vector<V>(rows);
        candidate = workspace.Vector<V>(rows);
        interior.Carve(workspace, rows);
        gordan.Carve(workspace, columns);
        Forget();
    }

    [MethodImpl(Jit.Inline)]
    public void Forget() => (Verdict, IsDecisive, Residual, doubts) = (null, false, double.NaN, 0);

    /// <summary>Checks a working point, and returns whether Ax &gt; 0 holds there exactly.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryPoint(MatrixView matrix, Block<V> point)
    {
        // Any positive multiple will do. One near unit size among the equilibrated rows keeps the caller's products clear of overflow.
        double size = Vectors<V>.LargestSize(point) * cone.FrameSize;
        cone.ToCaller(double.IsNormal(size) ? Math.ScaleB(1, -Math.ILogB(size)) : 1, point, Point);
        return TryHeldPoint(matrix);
    }

    /// <summary>Checks a point in the caller's coordinates. Entries that it lacks are zero.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryCallerPoint(MatrixView matrix, ReadOnlySpan<double> x)
    {
        Vectors<V>.CopyPadded(x, Point, 0);
        return TryHeldPoint(matrix);
    }

    /// <summary>Checks non-negative weights for the equilibrated rows, and returns whether the method should stop.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryCertificate(MatrixView matrix, Block<V> weights)
    {
        cone.WeightsToCaller(1 / Vectors<V>.Sum(weights), weights, candidate);
        bool valid = false;
        for (int pruning = 0; pruning <= MostPrunings && gordan.Holds(matrix, candidate, cone.ColumnScale, sum, columnSizes, out double residual); pruning++)
        {
            valid = true;
            Vectors<V>.Scale(1, candidate, Certificate);
            (Verdict, Residual) = (ConeStatus.Infeasible, residual);
            if (!PruneUncancelledColumns(matrix))
            {
                IsDecisive = true;
                return true;
            }
        }

        return valid && ++doubts % MostDoubts == 0;
    }

    /// <summary>A row of zeros is a certificate on its own.</summary>
    [MethodImpl(Jit.Hot)]
    public void AcceptZeroRow(int row)
    {
        Vectors<V>.Fill(Certificate, 0);
        Certificate[row] = 1;
        (Verdict, IsDecisive, Residual) = (ConeStatus.Infeasible, true, 0);
    }

    /// <summary>Fills the caller's spans, and says how the solve ended.</summary>
    [MethodImpl(Jit.Hot)]
    public ConeResult Deliver(int rescalings, Span<double> x, Span<double> certificate)
    {
        // A certificate that is valid but not decisive stands only if the search for better ended by itself.
        Stop stop = passes.Budget.Stop;
        ConeStatus status = Verdict is ConeStatus verdict && (IsDecisive || stop == Stop.None) ? verdict : stop.ToStatus(ConeStatus.StepLimit);
        SolverGuard.Deliver(status == ConeStatus.Feasible, Point, x);
        SolverGuard.Deliver(status == ConeStatus.Infeasible, Certificate, certificate);
        return new ConeResult { Status = status, Steps = passes.Budget.Steps, Rescalings = rescalings, Residual = status == Verdict ? Residual : double.NaN };
    }

    [MethodImpl(Jit.Inline)]
    private bool TryHeldPoint(MatrixView matrix)
    {
        if (!interior.Holds(matrix, Point))
        {
            return false;
        }

        (Verdict, IsDecisive, Residual) = (ConeStatus.Feasible, true, 0);
        return true;
    }

    /// <summary>Drops every row with an entry in a column that does not cancel, and returns whether there was one.</summary>
    [MethodImpl(Jit.Hot)]
    private bool PruneUncancelledColumns(MatrixView matrix)
    {
        bool suspect = false, pruned = false;
        for (int j = 0; j < matrix.Columns; j++)
        {
            suspect |= !gordan.CancelsAlone(sum[j], columnSizes[j]);
        }

        for (int i = 0; suspect && i < matrix.Rows; i++)
        {
            if ((i & 63) == 0 && passes.Budget.Interrupted())
            {
                return true;
            }

            ReadOnlySpan<double> row = matrix.StoredRow(i, out ReadOnlySpan<int> columns);
            for (int k = 0; k < row.Length && candidate[i] != 0; k++)
            {
                int j = columns.IsEmpty ? k : columns[k];
                if (row[k] != 0 && !gordan.CancelsAlone(sum[j], columnSizes[j]))
                {
                    (candidate[i], pruned) = (0, true);
                }
            }
        }

        return pruned;
    }
}
