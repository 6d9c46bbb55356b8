using RescaledLp.Fast.Cones.Sparse;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Metrics;
using RescaledLp.Fast.Proofs.Geometry;

namespace RescaledLp.Fast.Geometry;

/// <summary>
/// <see cref="FaceSearch{V}"/> for labelled rows that stay sparse. Rows that a column of one sign separates are set aside, and the
/// cone solver and the primal-dual path work on the rest. It cannot change coordinates, so it gives up sooner on an ill-conditioned table.
/// </summary>
internal sealed class SparseFaceSearch<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The weights of tight and strict rows drift apart by digits a step, so after this many a solve has none left.</summary>
    private const int MostSteps = 60;

    private readonly GeometryRun run;
    private readonly Passes<V> passes;
    private readonly RowScaling<V> scaling;
    private readonly SparseCone<V> cone;
    private readonly FaceProof<V> proof;
    private readonly bool[] isStrict;
    private Block<V> point, version, ones, activities, x, weights;

    /// <summary>Copies the rows, without the columns that are to get no weight.</summary>
    public SparseFaceSearch(GeometryRun run, SignedRows rows, RowScaling<V> scaling, int[] dependentColumns)
    {
        (this.run, this.scaling, passes) = (run, scaling, new Passes<V>(run.Threads, run.Budget));
        (int m, int n, int entries) = (rows.Rows, rows.Columns, checked(rows.Matrix.Values.Length + rows.Rows));
        (cone, proof, isStrict) = (new SparseCone<V>(passes, m, entries), new FaceProof<V>(passes), new bool[m]);
        run.Allocate(workspace =>
        {
            passes.Carve(workspace, 0, n, 0);
            cone.Carve(workspace, m, n, entries);
            proof.Carve(workspace, m, n);
            (x, weights) = (workspace.Vector<V>(n), workspace.Vector<V>(m));
        });

        scaling.CopySparse(rows, dependentColumns, cone.Given);
    }

    /// <summary>The face, or null if the run stopped or no proof passed. A long chain of rows set aside can overflow, so a second search keeps all.</summary>
    public Face? Find(SignedRows rows) => Find(rows, setsAside: true) ?? (cone.RowCount < rows.Rows ? Find(rows, setsAside: false) : null);

    private Face? Find(SignedRows rows, bool setsAside)
    {
        if (!run.Budget.TryStep())
        {
            return null;
        }

        cone.Reduce(setsAside, unitFree: false);
        (int m, int n) = (cone.RowCount, cone.ColumnCount);
        if (run.Budget.Interrupted())
        {
            return null;
        }

        run.Allocate(workspace =>
        {
            (point, version, ones) = (workspace.Vector<V>(n), workspace.Vector<V>(n), workspace.Vector<V>(n));
            activities = workspace.Vector<V>(m);
        });

        Vectors<V>.Fill(ones, 1);
        Array.Fill(isStrict, true);
        if ((m == 0 || run.TryFindInterior(cone.Core.View, point.Span[..n])) && TryProvePoint(rows, usesCore: m > 0) is { } inside)
        {
            return new Face(isStrict, inside, [], 0);
        }

        return m > 0 ? FollowPath(rows) : null;
    }

    private Face? FollowPath(SignedRows rows)
    {
        AdaptiveMetric<V> metric = new(passes, ConeOptions.Default.MaxFactorBytes);
        run.Allocate(workspace => metric.Carve(workspace, cone.Core, cone.ColumnCount));
        bool[] isStrictInCore = new bool[cone.RowCount];
        FaceGuess<V> guess = new(run, new SparsePathRows<V>(cone, metric), cone.ColumnCount, isStrictInCore);
        foreach (int strict in guess.Follow(MostSteps))
        {
            for (int i = 0; i < isStrictInCore.Length; i++)
            {
                isStrict[cone.CoreRows[i]] = isStrictInCore[i];
            }

            if (TryFinish(rows, guess, strict) is { } face)
            {
                return face;
            }
        }

        return null;
    }

    private Face? TryFinish(SignedRows rows, FaceGuess<V> guess, int strictInCore)
    {
        bool hasTight = strictInCore < cone.RowCount;
        double residual = 0;
        if (hasTight && !TryProveTight(rows, guess, out residual))
        {
            return null;
        }

        guess.PredictPoint(point);
        double off = double.MaxValue;
        for (int round = 0; strictInCore > 0 && round < FaceGuess<V>.MostProjections; round++)
        {
            cone.Times(point, activities);
            if (!guess.TryProjectPoint(point, activities, ref off))
            {
                break;
            }
        }

        double[]? found = isStrict.Contains(true) ? TryProvePoint(rows, usesCore: strictInCore > 0) : [];
        return found is null ? null : new Face(isStrict, found, hasTight ? weights.Span[..rows.Rows].ToArray() : [], residual);
    }

    /// <summary>Writes the caller's weights for the guess's multipliers, and returns whether they are a certificate.</summary>
    private bool TryProveTight(SignedRows rows, FaceGuess<V> guess, out double residual)
    {
        residual = double.NaN;
        if (!guess.TrySettleMultipliers())
        {
            return false;
        }

        cone.WeightsToCaller(1 / Vectors<V>.Sum(guess.Multipliers), guess.Multipliers, weights);
        Vectors<V>.Multiply(weights, scaling.RowScale, weights);
        return proof.IsCertificate(rows, weights, isStrict, scaling.ColumnScale, x, out residual);
    }

    /// <summary>The caller's point for the core's, or for the core's origin, with as few entries as pass the proof. Null if none does.</summary>
    private double[]? TryProvePoint(SignedRows rows, bool usesCore)
    {
        Vectors<V>.Fill(version, 0);
        foreach (Block<V> corePoint in usesCore ? Denoising.Versions(point, ones, version) : [version])
        {
            cone.ToCaller(1, corePoint, x);
            Vectors<V>.Multiply(x, scaling.ColumnScale, x);
            if (proof.IsPoint(rows, x, isStrict))
            {
                return x.Span[..rows.Columns].ToArray();
            }
        }

        return null;
    }
}
