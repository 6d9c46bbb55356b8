using RescaledLp.Fast.Cones.Sparse;
using RescaledLp.Fast.Geometry;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Lanes;
using RescaledLp.Fast.Proofs.Geometry;

namespace RescaledLp.Fast;

/// <summary>Whether a hyperplane separates two classes, which is when logistic regression has no maximum-likelihood estimates.</summary>
public static class Separation
{
    /// <summary>The most multiply-adds that a sparse table may cost to find its dependent columns, and to take a step on a dense copy.</summary>
    private const double MostBasisWork = 1e9, MostDenseWork = 1e11;

    /// <summary>The most entries in a dense copy of a sparse table: 512 MiB.</summary>
    private const long MostDenseEntries = 1 << 26;

    /// <summary>Finds the hyperplane that separates the most rows with none on the wrong side, and proves that no more can be.</summary>
    /// <param name="features">One row an observation, dense or sparse. Leave out the intercept's column of ones.</param>
    /// <param name="isPositive">The class of each row.</param>
    /// <param name="options">How to solve.</param>
    /// <param name="limits">When to give up.</param>
    /// <exception cref="ArgumentException">There are no rows, the lengths differ, or an entry is NaN or infinite.</exception>
    public static SeparationSolution Find(
        MatrixView features, ReadOnlySpan<bool> isPositive, GeometryOptions? options = null, SolveLimits limits = default)
    {
        GeometryRun run = new(options, limits);
        SolverGuard.RequireLength(isPositive.Length, features.Rows, nameof(isPositive));
        features.RequireFinite(nameof(features));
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
        bool isOneClass = !isPositive.Contains(!isPositive[0]);
        (Face? face, int[] dependent, bool listsAll) = Search<V>(run, rows, isOneClass);
        if (face is not { Certificate: [] } && run.Budget.Stop == Stop.None && ColumnDifferences.Find(rows.Matrix, run.Budget) is { } differences)
        {
            // What the first search took for a tie may be a gap, once the digits that the columns share are gone.
            SignedRows reduced = new(differences.Apply(rows.Matrix), isPositive);
            var second = Search<V>(run, reduced, isOneClass);
            if (second.Face is null ? run.Budget.Stop != Stop.None : differences.ShowsMore(reduced, second.Face, face))
            {
                (face, dependent, listsAll) = second;
                face = face is null ? null : RestoredFace.Prove<V>(run, rows, reduced, differences, face);
            }
        }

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
            DependentColumns = dependent,
            ListsAllDependentColumns = listsAll,
            Certificate = face.Certificate,
            Residual = face.Residual,
        };
    }

    private static (Face? Face, int[] Dependent, bool ListsAll) Search<V>(GeometryRun run, SignedRows rows, bool isOneClass)
        where V : unmanaged, ILanes<V> => rows.Matrix.IsSparse && !DenseCopy<V>.IsCheaper(rows.Matrix, rows.Matrix.Values.Length)
            ? SearchSparse<V>(run, rows, isOneClass)
            : SearchDense<V>(run, rows, isOneClass);

    private static (Face? Face, int[] Dependent, bool ListsAll) SearchDense<V>(GeometryRun run, SignedRows rows, bool isOneClass)
        where V : unmanaged, ILanes<V>
    {
        FaceSearch<V> search = new(run, rows);
        return (isOneClass ? OneClass(rows) : search.Find(rows), search.Basis.DependentColumns(), true);
    }

    /// <summary>A table that the sparse search leaves open goes to the dense one, if it is small enough.</summary>
    private static (Face? Face, int[] Dependent, bool ListsAll) SearchSparse<V>(GeometryRun run, SignedRows rows, bool isOneClass)
        where V : unmanaged, ILanes<V>
    {
        RowScaling<V> scaling = new(run, rows);
        bool listsAll = ColumnBasis<V>.Work(rows) <= MostBasisWork;
        int[] dependent = listsAll ? new ColumnBasis<V>(run, rows, scaling).DependentColumns() : EmptyColumns(rows.Matrix);
        Face? face = isOneClass ? OneClass(rows) : run.Budget.Interrupted() ? null : new SparseFaceSearch<V>(run, rows, scaling, dependent).Find(rows);
        double entries = (double)rows.Rows * rows.Columns;
        return face is null && run.Budget.Stop == Stop.None && entries <= MostDenseEntries && entries * Math.Min(rows.Rows, rows.Columns) <= MostDenseWork
            ? SearchDense<V>(run, rows, isOneClass)
            : (face, dependent, listsAll);
    }

    private static int[] EmptyColumns(MatrixView sparse)
    {
        bool[] isUsed = new bool[sparse.Columns];
        for (int k = 0; k < sparse.Values.Length; k++)
        {
            isUsed[sparse.Indices[k]] |= sparse.Values[k] != 0;
        }

        return [.. Enumerable.Range(0, sparse.Columns).Where(column => !isUsed[column])];
    }

    /// <summary>The bias alone separates a single class, and no column is to blame.</summary>
    private static Face OneClass(SignedRows rows) =>
        new([.. Enumerable.Repeat(true, rows.Rows)], [.. new double[rows.Matrix.Columns], rows.Sign(0)], [], 0);
}
