using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Exact;
using RescaledLp.Fast.Kernels.Products;

namespace RescaledLp.Fast.Cones;

/// <summary>
/// The one place where a cone's answer is checked, always on the caller's own matrix. It keeps what passed.
/// </summary>
/// <remarks>
/// A certificate that meets the tolerance, as given and as equilibrated, is valid. It is also decisive if it cancels each
/// column on its own, since no change of units alters that. One that is only valid may come from a feasible cone in awkward
/// units, so it is kept while the solver looks further.
/// </remarks>
internal sealed class ConeProof<V>(Passes<V> passes, ScaledCone<V> cone, double tolerance)
    where V : unmanaged, ILanes<V>
{
    /// <summary>A single column may miss the tolerance by this factor, as it does when the columns' sizes differ a little.</summary>
    private const double ColumnAllowance = 32;

    /// <summary>How often the rows in a column that does not cancel are dropped, before the certificate counts as only valid.</summary>
    private const int MostPrunings = 4;

    /// <summary>Valid certificates that are not decisive, after which a method should stop looking in this scaling.</summary>
    private const int MostDoubts = 3;

    /// <summary>Below this size, underflow in the products may outweigh the relative bound on their error.</summary>
    private const double Underflow = 1e-290;

    public Block<V> Point, Certificate;
    private Block<V> candidate, values, rowSizes, sum, columnSizes, scratch;
    private int doubts;

    /// <summary>Feasible, infeasible, or null while nothing has passed.</summary>
    public ConeStatus? Verdict { get; private set; }

    /// <summary>Whether the verdict is final.</summary>
    public bool IsDecisive { get; private set; }

    public double Residual { get; private set; }

    public double Tolerance => tolerance;

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace, int rows, int columns)
    {
        Point = workspace.Vector<V>(columns);
        sum = workspace.Vector<V>(columns);
        columnSizes = workspace.Vector<V>(columns);
        scratch = workspace.Vector<V>(columns);
        Certificate = workspace.Vector<V>(rows);
        candidate = workspace.Vector<V>(rows);
        values = workspace.Vector<V>(rows);
        rowSizes = workspace.Vector<V>(rows);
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
        Vectors<V>.Scale(double.IsNormal(size) ? Math.ScaleB(1, -Math.ILogB(size)) : 1, point, Point);
        cone.ToCaller(Point, Point);
        if (!Vectors<V>.AllFinite(Point))
        {
            return false;
        }

        passes.BoundedTimes(matrix, Point, values, rowSizes);
        if (passes.Budget.Interrupted() || !AllPositive(matrix))
        {
            return false;
        }

        (Verdict, IsDecisive, Residual) = (ConeStatus.Feasible, true, 0);
        return true;
    }

    /// <summary>Checks non-negative weights for the equilibrated rows, and returns whether the method should stop.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryCertificate(MatrixView matrix, Block<V> weights)
    {
        Vectors<V>.Scale(1 / Vectors<V>.Sum(weights), weights, candidate);
        Vectors<V>.Multiply(candidate, cone.RowScale, candidate);
        bool valid = false;
        for (int pruning = 0; pruning <= MostPrunings && Cancels(matrix, out double residual); pruning++)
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

    [MethodImpl(Jit.Hot)]
    private bool AllPositive(MatrixView matrix)
    {
        // A sum of n rounded products errs by at most n roundings of their total size; twice that covers the size's own error.
        V error = V.All(2.0 * (matrix.Columns + 1) * BoundedProducts<V>.Roundoff);
        for (int first = 0; first < values.Length; first += V.Count)
        {
            uint clear = V.Bits(V.Greater(values.At(first), V.MultiplyAdd(error, rowSizes.At(first), V.All(Underflow))));
            for (int i = first; clear != (1u << V.Count) - 1 && i < Math.Min(matrix.Rows, first + V.Count); i++)
            {
                if ((clear >> (i - first) & 1) == 0 && (ExactDot.Sign(matrix.Row(i), Point) <= 0 || passes.Budget.Interrupted()))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Measures against ‖Σλᵢ|Aᵢ|‖, which is at most Σλᵢ‖Aᵢ‖.</summary>
    [MethodImpl(Jit.Hot)]
    private bool Cancels(MatrixView matrix, out double residual)
    {
        passes.BoundedCombine(matrix, candidate, sum, columnSizes);
        double size = Vectors<V>.Norm(columnSizes);
        residual = (Vectors<V>.Norm(sum) / size) + BoundedProducts<V>.CombineError;
        Vectors<V>.Multiply(sum, cone.ColumnScale, scratch);
        double scaledSum = Vectors<V>.Norm(scratch);
        Vectors<V>.Multiply(columnSizes, cone.ColumnScale, scratch);
        return size is > Underflow and < double.MaxValue && residual <= tolerance && scaledSum <= tolerance * Vectors<V>.Norm(scratch)
            && !passes.Budget.Interrupted();
    }

    /// <summary>Drops every row with an entry in a column that does not cancel, and returns whether there was one.</summary>
    [MethodImpl(Jit.Hot)]
    private bool PruneUncancelledColumns(MatrixView matrix)
    {
        bool suspect = false, pruned = false;
        for (int j = 0; j < matrix.Columns; j++)
        {
            bool cancels = columnSizes[j] > Underflow && Math.Abs(sum[j]) <= ColumnAllowance * tolerance * columnSizes[j];
            scratch[j] = cancels ? 0 : 1;
            suspect |= !cancels;
        }

        for (int i = 0; suspect && i < matrix.Rows; i++)
        {
            if ((i & 63) == 0 && passes.Budget.Interrupted())
            {
                return true;
            }

            ReadOnlySpan<double> row = matrix.Row(i);
            for (int j = 0; j < row.Length && candidate[i] != 0; j++)
            {
                if (scratch[j] != 0 && row[j] != 0)
                {
                    (candidate[i], pruned) = (0, true);
                }
            }
        }

        return pruned;
    }
}
