using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Factors;
using RescaledLp.Fast.Proofs.Geometry;

namespace RescaledLp.Fast.Geometry;

/// <summary>
/// Finds a cone's <see cref="Face"/>. The cone solver goes first. If it finds no point, each step of the primal-dual path guesses
/// the split, and a clear guess is projected onto its face and checked.
/// </summary>
internal sealed class FaceSearch<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Several times what ill-conditioned tables take.</summary>
    private const int MostSteps = 200;

    /// <summary>A guess that splits the rows is tried once no surviving slack or multiplier would change by more than this share.</summary>
    private const double MostDoubt = 0.1;

    /// <summary>
    /// A projection has settled when no multiplier changes by more than this share. One that belongs to a separable row keeps falling,
    /// so this is what tells a positive weight from one that is merely too small to spoil the tolerance.
    /// </summary>
    private const double Settled = 1e-7;

    /// <summary>A change of a multiplier by less than this share is rounding.</summary>
    private const double Rounding = 1e-14;

    /// <summary>Projections of one guess. Each gains at least a digit when the guess is right.</summary>
    private const int MostProjections = 16;

    private readonly GeometryRun run;
    private readonly RowScaling<V> scaling;
    private readonly FramedRows<V> work;
    private readonly FaceProof<V> proof;
    private readonly SignedProducts<V> products;
    private readonly bool[] isStrict;
    private Block<V> point, correction, change, scaled, candidate, leftOver, multipliers, activities, sizes;

    public FaceSearch(GeometryRun run, SignedRows rows)
    {
        this.run = run;
        scaling = new RowScaling<V>(run, rows);
        Basis = new ColumnBasis<V>(run, rows, scaling);
        (int m, int n, int rank) = (rows.Rows, rows.Columns, Basis.Columns.Count);
        work = new FramedRows<V>(run, m, rank, n);
        (proof, products) = (new FaceProof<V>(work.Passes), new SignedProducts<V>(work.Passes));
        isStrict = new bool[m];
        run.Allocate(workspace =>
        {
            (point, correction, change) = (workspace.Vector<V>(rank), workspace.Vector<V>(rank), workspace.Vector<V>(rank));
            (scaled, candidate, leftOver) = (workspace.Vector<V>(n), workspace.Vector<V>(n), workspace.Vector<V>(n));
            (multipliers, activities, sizes) = (workspace.Vector<V>(m), workspace.Vector<V>(m), workspace.Vector<V>(m));
            proof.Carve(workspace, m, n);
            products.Carve(workspace, m);
        });
    }

    public ColumnBasis<V> Basis { get; }

    /// <summary>A checked direction on which every row is tight, or null if the columns are independent.</summary>
    public double[]? FindLine(SignedRows rows)
    {
        if (Basis.DependentColumns() is not [int dependent, ..])
        {
            return null;
        }

        Basis.NullVector(dependent, scaled);
        return TryProvePoint(rows, scaled, new bool[rows.Rows]);
    }

    /// <summary>The face, or null if the run stopped or no proof passed. There is at least one row, and none is zero.</summary>
    public Face? Find(SignedRows rows)
    {
        Pack(rows);
        if (run.Budget.Interrupted())
        {
            return null;
        }

        Array.Fill(isStrict, true);
        if (run.TryFindInterior(work.Rows.View, point.Span[..work.Rows.Columns]) && TryProvePoint(rows, Widen(), isStrict) is { } inside)
        {
            return new Face(isStrict, inside, [], 0);
        }

        FacePath<V> path = new(run, work);
        for (int step = 0; step < MostSteps && run.Budget.TryStep() && path.TryPredict(); step++)
        {
            double doubt = path.Guess(isStrict);
            int strict = isStrict.AsSpan().Count(true);
            if ((strict == 0 || strict == rows.Rows || doubt <= MostDoubt) && TryFinish(rows, path, strict) is { } face)
            {
                return face;
            }

            path.Advance();
        }

        return null;
    }

    [MethodImpl(Jit.Hot)]
    private void Pack(SignedRows rows)
    {
        int[] columns = [.. Basis.Columns];
        for (int i = 0; i < rows.Rows && run.Budget.KeepGoing(i); i++)
        {
            Block<V> source = scaling.Row(rows, i), target = work.Rows.Row(i);
            for (int k = 0; k < columns.Length; k++)
            {
                target[k] = source[columns[k]];
            }
        }
    }

    /// <summary>The point in all scaled columns, with zero in the dependent ones.</summary>
    private Block<V> Widen()
    {
        scaled.Span.Clear();
        for (int k = 0; k < Basis.Columns.Count; k++)
        {
            scaled[Basis.Columns[k]] = point[k];
        }

        return scaled;
    }

    private Face? TryFinish(SignedRows rows, FacePath<V> path, int strict)
    {
        if ((strict < rows.Rows && !TrySettleMultipliers(path)) || (strict == 0 ? [] : TryPoint(rows, path)) is not { } x)
        {
            return null;
        }

        return strict == rows.Rows ? new Face(isStrict, x, [], 0)
            : TryCertificate(rows, path, x) ?? (strict > 0 ? TryTightRowsAlone(rows, x) : null);
    }

    /// <summary>
    /// Rows that are barely strict weigh much in the Newton matrix, and can skew the projection past the tolerance. Without them
    /// the tight rows are a smaller cone of their own, in which none is strict.
    /// </summary>
    private Face? TryTightRowsAlone(SignedRows rows, double[] x)
    {
        int[] tight = [.. Enumerable.Range(0, rows.Rows).Where(i => !isStrict[i])];
        double[] entries = new double[tight.Length * rows.Columns], certificate = new double[rows.Rows];
        for (int k = 0; k < tight.Length; k++)
        {
            scaling.Row(rows, tight[k]).Span[..rows.Columns].CopyTo(entries.AsSpan(k * rows.Columns));
        }

        SignedRows alone = new(new MatrixView(entries, tight.Length, rows.Columns));
        if (new FaceSearch<V>(run, alone).Find(alone) is not { Point: [] } face)
        {
            return null;
        }

        for (int k = 0; k < tight.Length; k++)
        {
            certificate[tight[k]] = face.Certificate[k] * scaling.RowScale[tight[k]];
        }

        return TryProveFace(rows, x, certificate);
    }

    /// <summary>The caller's point for a scaled one, with as few entries as pass the proof, or null.</summary>
    private double[]? TryProvePoint(SignedRows rows, Block<V> scaledPoint, bool[] strictRows)
    {
        foreach (Block<V> x in Denoising.Versions(scaledPoint, scaling.ColumnScale, candidate))
        {
            if (proof.IsPoint(rows, x, strictRows))
            {
                return x.Span[..rows.Columns].ToArray();
            }
        }

        return null;
    }

    /// <summary>The face of a proven point, if the certificate passes. What it leaves uncancelled is in <see cref="leftOver"/>.</summary>
    private Face? TryProveFace(SignedRows rows, double[] x, double[] certificate) =>
        proof.IsCertificate(rows, certificate, isStrict, scaling.ColumnScale, leftOver, out double residual)
            ? new Face(isStrict, x, certificate, residual)
            : null;

    /// <summary>Projects the predicted point onto the tight rows for as long as that halves their distance, measured on the caller's data.</summary>
    [MethodImpl(Jit.Hot)]
    private double[]? TryPoint(SignedRows rows, FacePath<V> path)
    {
        path.PredictPoint(point);
        double last = double.MaxValue;
        for (int round = 0; round < MostProjections; round++)
        {
            Vectors<V>.Multiply(Widen(), scaling.ColumnScale, scaled);
            products.Times(rows, scaled, activities, sizes);
            for (int i = 0; i < rows.Rows; i++)
            {
                activities[i] = isStrict[i] ? 0 : activities[i] * scaling.RowScale[i] * path.Weights[i];
            }

            double off = Vectors<V>.LargestSize(activities);
            if (!(off > 0 && off < last / 2))
            {
                break;
            }

            last = off;
            work.Passes.Combine<One>(work.Rows, activities, correction);
            Triangular<V>.SolveBoth(work.Factor, correction);
            work.Passes.Times<One>(work.Frame, correction, change);
            Vectors<V>.AddScaled(-1, change, point);
        }

        return TryProvePoint(rows, Widen(), isStrict);
    }

    [MethodImpl(Jit.Hot)]
    private bool TrySettleMultipliers(FacePath<V> path)
    {
        for (int i = 0; i < isStrict.Length; i++)
        {
            multipliers[i] = isStrict[i] ? 0 : path.Multipliers[i];
        }

        // Going on to the level of rounding leaves the digits that netting a polytope's equalities costs.
        double moved = 1, last = double.MaxValue;
        for (int round = 0; round < MostProjections && moved > Rounding && moved <= Math.Min(1, last / 2); round++)
        {
            work.Passes.Combine<One>(work.Rows, multipliers, correction);
            (last, moved) = (round == 0 ? last : moved, ProjectMultipliers(path));
        }

        return moved <= Settled;
    }

    /// <summary>Folds have rounded the working rows, so whatever the multipliers leave over on the caller's rows is projected away too.</summary>
    [MethodImpl(Jit.Hot)]
    private Face? TryCertificate(SignedRows rows, FacePath<V> path, double[] x)
    {
        double[] certificate = new double[rows.Rows];
        double moved = 0;
        for (int round = 0; round < MostProjections && moved <= MostDoubt; round++)
        {
            double total = Vectors<V>.Sum(multipliers);
            for (int i = 0; i < rows.Rows; i++)
            {
                certificate[i] = multipliers[i] / total * scaling.RowScale[i];
            }

            if (TryProveFace(rows, x, certificate) is { } face)
            {
                return face;
            }

            for (int k = 0; k < Basis.Columns.Count; k++)
            {
                change[k] = leftOver[Basis.Columns[k]] * scaling.ColumnScale[Basis.Columns[k]] * total;
            }

            work.Passes.Combine<One>(work.Frame, change, correction);
            moved = ProjectMultipliers(path);
        }

        return null;
    }

    /// <summary>Cancels the combination in <see cref="correction"/>. Returns the largest relative change, or infinity if a multiplier collapses.</summary>
    [MethodImpl(Jit.Hot)]
    private double ProjectMultipliers(FacePath<V> path)
    {
        Triangular<V>.SolveBoth(work.Factor, correction);
        work.Passes.Times<One>(work.Rows, correction, activities);
        double moved = 0;
        for (int i = 0; i < isStrict.Length; i++)
        {
            if (!isStrict[i])
            {
                double fall = path.Weights[i] * activities[i], share = fall / multipliers[i];
                multipliers[i] -= fall;
                bool survives = multipliers[i] > MostDoubt * path.Multipliers[i];
                moved = survives ? Math.Max(moved, Math.Min(1, Math.Abs(share))) : double.PositiveInfinity;
            }
        }

        return moved;
    }
}
