using RescaledLp.Fast.Geometry;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Lanes;
using RescaledLp.Fast.Proofs.Geometry;

namespace RescaledLp.Fast;

/// <summary>Whether a hyperplane separates two classes, which is when logistic regression has no maximum-likelihood estimates.</summary>
public static class Separation
{
    /// <summary>Finds the hyperplane that separates the most rows with none on the wrong side, and proves that no more can be.</summary>
    /// <param name="features">One row an observation. Leave out the intercept's column of ones.</param>
    /// <param name="isPositive">The class of each row.</param>
    /// <param name="options">How to solve.</param>
    /// <param name="limits">When to give up.</param>
    /// <exception cref="ArgumentException">There are no rows, the lengths differ, or an entry is NaN or infinite.</exception>
    public static SeparationSolution Find(
        MatrixView features, ReadOnlySpan<bool> isPositive, GeometryOptions? options = null, SolveLimits limits = default)
    {
        GeometryRun run = new(options, limits);
        SolverGuard.RequireLength(isPositive.Length, features.Rows, nameof(isPositive));
        GeometryRun.RequireFinite(features, nameof(features));
        if (features.Rows == 0)
        {
            throw new ArgumentException("There are no rows to separate.", nameof(features));
        }

        SignedRows rows = new(features, isPositive);
        SeparationSolution result = VectorWidth.Bits switch
        {
            512 => Find<Lanes512>(run, rows, isPositive),
            256 => Find<Lanes256>(run, rows, isPositive),
            _ => Find<Lanes128>(run, rows, isPositive),
        };
        GC.KeepAlive(run);
        return result;
    }

    private static SeparationSolution Find<V>(GeometryRun run, SignedRows rows, ReadOnlySpan<bool> isPositive)
        where V : unmanaged, ILanes<V>
    {
        FaceSearch<V> search = new(run, rows);
        Face? face = isPositive.Contains(!isPositive[0]) ? search.Find(rows) : OneClass(rows);
        if (face is null || run.Budget.Interrupted())
        {
            return new SeparationSolution(run.Budget.Steps) { Status = run.Budget.Stop.ToStatus(SeparationStatus.StepLimit) };
        }

        return new SeparationSolution(run.Budget.Steps)
        {
            Status = face.Certificate is [] ? SeparationStatus.Complete : face.Point is [] ? SeparationStatus.Overlap : SeparationStatus.Quasi,
            Weights = face.Point is [] ? [] : face.Point[..^1],
            Bias = face.Point is [] ? 0 : face.Point[^1],
            SeparatedRows = [.. Enumerable.Range(0, rows.Rows).Where(i => face.IsStrict[i])],
            DependentColumns = search.Basis.DependentColumns(),
            Certificate = face.Certificate,
            Residual = face.Residual,
        };
    }

    /// <summary>The bias alone separates a single class, and no column is to blame.</summary>
    private static Face OneClass(SignedRows rows) =>
        new([.. Enumerable.Repeat(true, rows.Rows)], [.. new double[rows.Matrix.Columns], rows.Sign(0)], [], 0);
}
