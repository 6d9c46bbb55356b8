using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Proofs.Geometry;

namespace RescaledLp.Fast.Geometry;

/// <summary>
/// Takes a face of <see cref="ColumnDifferences"/> back to the caller's rows. The certificate holds as it is. The hyperplane's terms
/// there are huge beside its margins, so a multiple of it is looked for that doubles can hold.
/// </summary>
internal static class RestoredFace
{
    /// <summary>A projected weight is right to more bits than these, so cutting it to them finds a whole number or a simple binary fraction.</summary>
    private const int KeptBits = 24;

    /// <summary>The best of so many multiples has a bias that rounds by about as many times less.</summary>
    private const int Multiples = 4096;

    /// <summary>The face with its proofs checked on <paramref name="rows"/>, or null.</summary>
    public static Face? Prove<V>(GeometryRun run, SignedRows rows, SignedRows reduced, ColumnDifferences differences, Face face)
        where V : unmanaged, ILanes<V>
    {
        Passes<V> passes = new(run.Threads, run.Budget);
        FaceProof<V> proof = new(passes);
        Block<V> x = default, sum = default;
        (int m, int n) = (rows.Rows, rows.Columns);
        run.Allocate(workspace =>
        {
            passes.Carve(workspace, m, n, 0);
            proof.Carve(workspace, m, n);
            (x, sum) = (workspace.Vector<V>(n), workspace.Vector<V>(n));
        });
        double residual = 0;
        if (face.Certificate is not [] && !proof.IsCertificate(rows, face.Certificate, face.IsStrict, new RowScaling<V>(run, rows).ColumnScale, sum, out residual))
        {
            return null;
        }

        foreach (double[] hyperplane in face.Point is [] ? [] : Hyperplanes(rows.Matrix, reduced.Matrix, differences, face))
        {
            hyperplane.CopyTo(x.Span);
            if (proof.IsPoint(rows, x, face.IsStrict))
            {
                return face with { Point = hyperplane, Residual = residual };
            }
        }

        return face.Point is [] ? face with { Residual = residual } : null;
    }

    /// <summary>A row's features times the weights, plus the bias, rounded once.</summary>
    public static double Activity(MatrixView features, int row, ReadOnlySpan<double> weights, double bias)
    {
        ReadOnlySpan<double> values = features.StoredRow(row, out ReadOnlySpan<int> columns);
        ProductSum sum = default;
        sum.Add(1, bias);
        for (int k = 0; k < values.Length; k++)
        {
            sum.Add(values[k], weights[columns.IsEmpty ? k : columns[k]]);
        }

        return sum.Value;
    }

    /// <summary>First with the heaviest column's weight at ±1, so that its terms are exact. Each bias is set by one row, a tight one if any is.</summary>
    private static double[][] Hyperplanes(MatrixView features, MatrixView reduced, ColumnDifferences differences, Face face)
    {
        double[] weights = differences.RestoreWeights(face.Point);
        int anchor = Math.Max(0, Array.IndexOf(face.IsStrict, false));
        double unit = Math.Abs(weights[differences.Heaviest(weights)]);
        double level = face.IsStrict[anchor] ? Activity(reduced, anchor, face.Point, face.Point[^1]) / unit : 0;
        double[] plain = [.. weights.Select(weight => weight / unit)], cut = [.. plain.Select(Cut)];
        (double[] best, double leastMiss) = (plain, double.PositiveInfinity);
        for (int k = 0; k < Multiples && leastMiss > 0; k++)
        {
            double factor = 1 + ((double)k / Multiples);
            double[] multiple = Through(features, anchor, [.. plain.Select(weight => factor * weight)], factor * level);
            double miss = Math.Abs(Activity(features, anchor, multiple, multiple[^1]) - (factor * level));
            (best, leastMiss) = miss < leastMiss || k == 0 ? (multiple, miss) : (best, leastMiss);
        }

        return [Through(features, anchor, cut, level), Through(features, anchor, plain, level), best];
    }

    private static double Cut(double weight) =>
        weight == 0 ? 0 : Math.ScaleB(Math.Round(Math.ScaleB(weight, KeptBits - Math.ILogB(weight))), Math.ILogB(weight) - KeptBits);

    /// <summary>The weights, and the bias that gives the row this activity.</summary>
    private static double[] Through(MatrixView features, int row, double[] weights, double activity) => [.. weights, 0 - Activity(features, row, weights, -activity)];
}
