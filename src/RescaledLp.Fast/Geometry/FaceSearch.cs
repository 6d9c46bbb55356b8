using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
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

    private readonly GeometryRun run;
    private readonly RowScaling<V> scaling;
    private readonly FramedRows<V> work;
    private readonly FaceProof<V> proof;
    private readonly SignedProducts<V> products;
    private readonly bool[] isStrict;
    private Block<V> point, correction, change, scaled, candidate, leftOver, activities, sizes;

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
            (activities, sizes) = (workspace.Vector<V>(m), workspace.Vector<V>(m));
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

        FaceGuess<V> guess = new(run, work, work.Rows.Columns, isStrict);
        foreach (int strict in guess.Follow(MostSteps))
        {
            if (TryFinish(rows, guess, strict) is { } face)
            {
                return face;
            }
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

    private Face? TryFinish(SignedRows rows, FaceGuess<V> guess, int strict)
    {
        if ((strict < rows.Rows && !guess.TrySettleMultipliers()) || (strict == 0 ? [] : TryPoint(rows, guess)) is not { } x)
        {
            return null;
        }

        return strict == rows.Rows ? new Face(isStrict, x, [], 0)
            : TryCertificate(rows, guess, x) ?? (strict > 0 ? TryTightRowsAlone(rows, x) : null);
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
    private double[]? TryPoint(SignedRows rows, FaceGuess<V> guess)
    {
        guess.PredictPoint(point);
        (double off, int rounds) = (double.MaxValue, 0);
        do
        {
            Vectors<V>.Multiply(Widen(), scaling.ColumnScale, scaled);
            products.Times(rows, scaled, activities, sizes);
            Vectors<V>.Multiply(activities, scaling.RowScale, activities);
        }
        while (guess.TryProjectPoint(point, activities, ref off) && ++rounds < FaceGuess<V>.MostProjections);

        return TryProvePoint(rows, Widen(), isStrict);
    }

    /// <summary>Folds have rounded the working rows, so whatever the multipliers leave over on the caller's rows is projected away too.</summary>
    [MethodImpl(Jit.Hot)]
    private Face? TryCertificate(SignedRows rows, FaceGuess<V> guess, double[] x)
    {
        double[] certificate = new double[rows.Rows];
        double moved = 0;
        for (int round = 0; round < FaceGuess<V>.MostProjections && moved <= FaceGuess<V>.MostDoubt; round++)
        {
            double total = Vectors<V>.Sum(guess.Multipliers);
            for (int i = 0; i < rows.Rows; i++)
            {
                certificate[i] = guess.Multipliers[i] / total * scaling.RowScale[i];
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
            moved = guess.ProjectMultipliers(correction);
        }

        return null;
    }
}
