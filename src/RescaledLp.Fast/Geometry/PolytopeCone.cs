using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Products;

namespace RescaledLp.Fast.Geometry;

/// <summary>
/// Ax ≥ b lifted to the cone Ax − bt ≥ 0, t ≥ 0, with each equality as two rows and without the rows of zeros. The polytope has a
/// point if t can be positive, and an interior if every row can. Entries are copied unchanged, so a proof holds for the caller too.
/// </summary>
internal sealed class PolytopeCone
{
    /// <summary>The two weights of an equality that differ by less than this share are equal but for rounding.</summary>
    private const double Tie = 1e-13;

    private readonly List<(int Row, int Sign)> origins = [];
    private readonly int callerRows, n;

    public PolytopeCone(MatrixView matrix, ReadOnlySpan<double> lower, bool[] isEquality)
    {
        (callerRows, n) = (matrix.Rows, matrix.Columns);
        for (int i = 0; i < matrix.Rows; i++)
        {
            if (matrix.Row(i).ContainsAnyExcept(0))
            {
                origins.AddRange(isEquality[i] ? [(i, 1), (i, -1)] : [(i, 1)]);
            }
            else if (Contradiction is null && (lower[i] > 0 || (isEquality[i] && lower[i] < 0)))
            {
                Contradiction = new double[callerRows];
                Contradiction[i] = Math.Sign(lower[i]);
            }
        }

        Lifted = new double[origins.Count + 1, n + 1];
        Lifted[origins.Count, n] = 1;
        for (int k = 0; k < origins.Count; k++)
        {
            (int row, int sign) = origins[k];
            ReadOnlySpan<double> entries = matrix.Row(row);
            Lifted[k, n] = -sign * lower[row];
            for (int j = 0; j < n; j++)
            {
                Lifted[k, j] = sign * entries[j];
            }
        }
    }

    /// <summary>The rows (Aᵢ, −bᵢ), and last the row of t.</summary>
    public double[,] Lifted { get; }

    /// <summary>The rows Aᵢ of <see cref="Lifted"/>.</summary>
    public MatrixView Normals => new(MatrixView.Flatten(Lifted), origins.Count, n, n + 1);

    /// <summary>The certificate of a row of zeros that cannot hold, if there is one.</summary>
    public double[]? Contradiction { get; }

    /// <summary>Turns one weight for each row of <see cref="Normals"/> into one for each of the caller's rows.</summary>
    public double[] ToCaller(ReadOnlySpan<double> weights)
    {
        double[] net = new double[callerRows];
        for (int k = 0; k < origins.Count; k++)
        {
            net[origins[k].Row] += origins[k].Sign * weights[k];
        }

        return net;
    }

    /// <summary>Nets the two weights of each equality, which may cost digits, and checks yA = 0 and y·b anew. Null if that fails.</summary>
    public double[]? TryCertificate<V>(GeometryRun run, double[] lifted, bool isEmpty)
        where V : unmanaged, ILanes<V>
    {
        int m = origins.Count;
        Passes<V> passes = new(run.Threads, run.Budget);
        Block<V> weights = default, sum = default, sizes = default;
        run.Allocate(workspace =>
        {
            passes.Carve(workspace, m, n + 1, 0);
            (weights, sum, sizes) = (workspace.Vector<V>(m), workspace.Vector<V>(n + 1), workspace.Vector<V>(n + 1));
        });
        bool needed = isEmpty;
        lifted.AsSpan(0, m).CopyTo(weights);
        for (int k = 0; k < m; k++)
        {
            if (k + 1 < m && origins[k + 1].Sign < 0)
            {
                double net = lifted[k] - lifted[k + 1];
                (weights[k], weights[k + 1]) = (Math.Abs(net) > Tie * lifted[k] ? net : 0, 0);
            }
            else
            {
                needed |= weights[k] > 0;
            }
        }

        if (!needed)
        {
            return new double[callerRows];
        }

        passes.BoundedCombine(new MatrixView(MatrixView.Flatten(Lifted), m, n + 1), weights, sum, sizes);
        double gap = -sum[n], gapSize = sizes[n], size = Vectors<V>.Norm(sizes);
        sum[n] = sizes[n] = 0;
        bool holds = Vectors<V>.Norm(sum) <= FaceProof<V>.Tolerance * Vectors<V>.Norm(sizes)
            && (isEmpty ? gap > BoundedProducts<V>.CombineError * gapSize : Math.Abs(gap) <= FaceProof<V>.Tolerance * size);
        return holds && !run.Budget.Interrupted() ? ToCaller(weights) : null;
    }
}
