using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Exact;
using RescaledLp.Fast.Kernels.Products;
using RescaledLp.Fast.Proofs.Cones;

namespace RescaledLp.Fast.Proofs.Geometry;

/// <summary>
/// Which rows of Ax ≥ 0 can be made positive? A point shows that the strict rows can, and weights that cancel the other, tight rows
/// show that those cannot (Goldman and Tucker). On labelled data the strict rows are the separated ones.
/// </summary>
internal sealed class FaceProof<V>(Passes<V> passes)
    where V : unmanaged, ILanes<V>
{
    /// <summary>A tight row of labelled data lies this near the hyperplane, as a share of the least margin of the strict ones.</summary>
    private const double MarginShare = 1e-6;

    private readonly SignedProducts<V> products = new(passes);
    private readonly GordanProof<V> gordan = new(passes, GeometryTolerance.Certificate);
    private Block<V> activities, rowSizes, columnSizes, row, factors;

    public void Carve(Workspace workspace, int rows, int columns)
    {
        products.Carve(workspace, rows);
        gordan.Carve(workspace, columns);
        (activities, rowSizes) = (workspace.Vector<V>(rows), workspace.Vector<V>(rows));
        (columnSizes, row, factors) = (workspace.Vector<V>(columns), workspace.Vector<V>(columns), workspace.Vector<V>(columns));
    }

    /// <summary>Whether x is positive on the strict rows in exact arithmetic, and nearly zero on the rest. False if interrupted.</summary>
    [MethodImpl(Jit.Hot)]
    public bool IsPoint(SignedRows rows, Block<V> x, ReadOnlySpan<bool> isStrict)
    {
        if (!Vectors<V>.AllFinite(x))
        {
            return false;
        }

        products.Times(rows, x, activities, rowSizes);
        double error = BoundedProducts<V>.TimesError(rows.Columns), leastMargin = double.MaxValue;
        for (int i = 0; i < rows.Rows && passes.Budget.KeepGoing(i); i++)
        {
            double margin = activities[i] - (error * rowSizes[i]);
            if (!(isStrict[i] ? IsPositive(rows, i, x, margin) : IsZero(activities[i], rowSizes[i])))
            {
                return false;
            }

            if (isStrict[i] && rows.IsLabelled && margin < leastMargin)
            {
                // Beside timestamps the plain error may be as large as the margin.
                leastMargin = Math.Min(leastMargin, Math.Abs(Compensated.Dot(Terms(rows, i, x), factors)) - (error * error * rowSizes[i]));
            }
        }

        for (int i = 0; rows.IsLabelled && i < rows.Rows && passes.Budget.KeepGoing(i); i++)
        {
            if (!isStrict[i] && !IsWithin(MarginShare * leastMargin, rows, i, x, error))
            {
                return false;
            }
        }

        return !passes.Budget.Interrupted();
    }

    /// <summary>
    /// Whether the weights are zero on the strict rows, positive on the rest, and cancel, both as given and in scaled columns.
    /// Writes Σλᵢ Aᵢ, and an upper bound on ‖Σλᵢ Aᵢ‖ / Σλᵢ‖Aᵢ‖. False if interrupted.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public bool IsCertificate(
        SignedRows rows, ReadOnlySpan<double> weights, ReadOnlySpan<bool> isStrict, Block<V> columnScale, Block<V> sum, out double residual)
    {
        products.Combine(rows, weights, sum, columnSizes);
        bool holds = gordan.Cancels(sum, columnSizes, columnScale, out residual);
        for (int i = 0; i < rows.Rows; i++)
        {
            holds &= isStrict[i] ? weights[i] == 0 : weights[i] > 0;
        }

        return holds;
    }

    private static bool IsZero(double activity, double size) => Math.Abs(activity) <= GeometryTolerance.Row * size && double.IsFinite(size);

    /// <summary>A polytope whose interior is thinner than rounding has no ellipsoid in doubles, so there the margin must show too.</summary>
    [MethodImpl(Jit.Inline)]
    private bool IsPositive(SignedRows rows, int index, Block<V> x, double margin) => margin > BoundedProducts<V>.Underflow
        || ((rows.IsLabelled || margin > 0) && rows.Sign(index) * ExactDot.Sign(Terms(rows, index, x), factors) > 0);

    /// <summary>Where the plain product's error leaves it open, twice the precision decides.</summary>
    [MethodImpl(Jit.Inline)]
    private bool IsWithin(double distance, SignedRows rows, int index, Block<V> x, double error) =>
        Math.Abs(activities[index]) + (error * rowSizes[index]) <= distance
        || Math.Abs(Compensated.Dot(Terms(rows, index, x), factors)) + (error * error * rowSizes[index]) <= distance;

    /// <summary>A row's stored entries without its sign. The entries of x that they meet are put in <see cref="factors"/>.</summary>
    private ReadOnlySpan<double> Terms(SignedRows rows, int index, Block<V> x)
    {
        ReadOnlySpan<double> values = rows.Matrix.StoredRow(index, out ReadOnlySpan<int> columns);
        for (int k = 0; k < values.Length; k++)
        {
            (row[k], factors[k]) = (values[k], x[columns.IsEmpty ? k : columns[k]]);
        }

        if (rows.IsLabelled)
        {
            (row[values.Length], factors[values.Length]) = (1, x[rows.Columns - 1]);
        }

        return row.Span[..(values.Length + (rows.IsLabelled ? 1 : 0))];
    }
}
