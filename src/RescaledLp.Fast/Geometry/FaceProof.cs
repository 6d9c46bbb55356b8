using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Exact;
using RescaledLp.Fast.Kernels.Products;
using RescaledLp.Fast.Proofs.Cones;

namespace RescaledLp.Fast.Geometry;

/// <summary>Checks on the caller's own rows that a point is positive on some and level on the rest, and that weights cancel the rest.</summary>
internal sealed class FaceProof<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>How nearly a certificate must cancel: the cone solver's default.</summary>
    public const double Tolerance = 1e-12;

    /// <summary>A level row's terms cancel to this share of their size, which no change of units alters.</summary>
    private const double Level = 1e-11;

    /// <summary>A level row of labelled data also lies this near the hyperplane, as a share of the least margin of the others.</summary>
    private const double MarginShare = 1e-6;

    /// <summary>Ax from the last <see cref="Evaluate"/>, and λA from the last <see cref="Cancels"/>.</summary>
    public Block<V> Values, Sum;

    private readonly Passes<V> passes;
    private readonly GordanProof<V> gordan;
    private readonly Block<V> columnScale;
    private Block<V> rowSizes, columnSizes, scratch, candidate;

    public FaceProof(GeometryRun run, Passes<V> passes, int m, int n, Block<V> columnScale)
    {
        (this.passes, this.columnScale) = (passes, columnScale);
        gordan = new GordanProof<V>(passes, Tolerance);
        run.Allocate(workspace =>
        {
            gordan.Carve(workspace, n);
            (Values, rowSizes) = (workspace.Vector<V>(m), workspace.Vector<V>(m));
            (Sum, columnSizes) = (workspace.Vector<V>(n), workspace.Vector<V>(n));
            (scratch, candidate) = (workspace.Vector<V>(n), workspace.Vector<V>(n));
        });
    }

    /// <summary>An upper bound on ‖Σλᵢ Aᵢ‖ / Σλᵢ‖Aᵢ‖ for the last certificate.</summary>
    public double Residual { get; private set; }

    /// <summary>
    /// Shares of a point's largest scaled entry below which entries are tried as zero, boldest first, so that no column is blamed
    /// for rounding noise. An entry that matters fails the check when it is missing.
    /// </summary>
    private static ReadOnlySpan<double> NoiseLevels => [1e-6, 1e-10, 1e-14, 0];

    [MethodImpl(Jit.Hot)]
    public void Evaluate(SignedRows rows, Block<V> x)
    {
        passes.BoundedTimes(rows.Matrix, x, Values, rowSizes);
        double bias = rows.IsLabelled ? x[rows.Columns - 1] : 0;
        for (int i = 0; i < rows.Rows; i++)
        {
            (Values[i], rowSizes[i]) = (rows.Sign(i) * (Values[i] + bias), rowSizes[i] + Math.Abs(bias));
        }

        Values.Span[rows.Rows..].Clear();
    }

    /// <summary>Returns the caller's point for a scaled one, without its noise, or null if it does not pass.</summary>
    public double[]? TryPoint(SignedRows rows, Block<V> scaled, ReadOnlySpan<bool> isApart)
    {
        double largest = Vectors<V>.LargestSize(scaled);
        int lastKept = 0;
        foreach (double noise in double.IsNormal(largest) ? NoiseLevels : [])
        {
            int kept = 0;
            for (int j = 0; j < rows.Columns; j++)
            {
                candidate[j] = Math.Abs(scaled[j]) > noise * largest ? Math.ScaleB(scaled[j], -Math.ILogB(largest)) * columnScale[j] : 0;
                kept += candidate[j] != 0 ? 1 : 0;
            }

            if (kept > lastKept && Vectors<V>.AllFinite(candidate) && Holds(rows, candidate, isApart))
            {
                return candidate.Span[..rows.Columns].ToArray();
            }

            lastKept = kept;
        }

        return null;
    }

    /// <summary>Whether weights cancel the rows, both as given and in scaled columns. Overwrites <see cref="Values"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public bool Cancels(SignedRows rows, ReadOnlySpan<double> weights)
    {
        double total = 0, lost = 0;
        for (int i = 0; i < rows.Rows; i++)
        {
            Values[i] = rows.Sign(i) * weights[i];
            Compensated.Add(Values[i], ref total, ref lost);
        }

        Values.Span[rows.Rows..].Clear();
        passes.BoundedCombine(rows.Matrix, Values, Sum, columnSizes);
        if (rows.IsLabelled)
        {
            Sum[rows.Columns - 1] = total + lost;
            Vectors<V>.Fill(rowSizes, 0);
            weights.CopyTo(rowSizes);
            columnSizes[rows.Columns - 1] = Vectors<V>.Sum(rowSizes);
        }

        bool cancels = gordan.Cancels(Sum, columnSizes, columnScale, out double residual);
        Residual = residual;
        return cancels;
    }

    [MethodImpl(Jit.Hot)]
    private bool Holds(SignedRows rows, Block<V> x, ReadOnlySpan<bool> isApart)
    {
        Evaluate(rows, x);
        double error = BoundedProducts<V>.TimesError(rows.Columns), leastMargin = double.MaxValue;
        for (int i = 0; i < rows.Rows; i++)
        {
            // A polytope whose interior is thinner than rounding has no ellipsoid in doubles, so it counts as flat.
            double margin = Values[i] - (error * rowSizes[i]);
            bool holds = isApart[i]
                ? margin > BoundedProducts<V>.Underflow || ((rows.IsLabelled || margin > 0) && rows.Sign(i) * ExactDot.Sign(Unsigned(rows, i), x) > 0)
                : Math.Abs(Values[i]) <= Level * rowSizes[i] && double.IsFinite(rowSizes[i]);
            if (!holds || !RowScaling<V>.KeepGoing(i, passes.Budget))
            {
                return false;
            }

            leastMargin = isApart[i] ? Math.Min(leastMargin, margin) : leastMargin;
        }

        double allowed = MarginShare * leastMargin;
        for (int i = 0; rows.IsLabelled && i < rows.Rows; i++)
        {
            if (!isApart[i] && Math.Abs(Values[i]) + (error * rowSizes[i]) > allowed
                && !(Math.Abs(Compensated.Dot(Unsigned(rows, i), x)) + (error * error * rowSizes[i]) <= allowed))
            {
                return false;
            }
        }

        return !passes.Budget.Interrupted();
    }

    private ReadOnlySpan<double> Unsigned(SignedRows rows, int row)
    {
        rows.CopyUnsigned(row, scratch);
        return scratch.Span[..rows.Columns];
    }
}
