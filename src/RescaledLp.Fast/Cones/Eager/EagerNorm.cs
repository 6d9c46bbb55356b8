using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Factors;
using RescaledLp.Fast.Kernels.Grams;

namespace RescaledLp.Fast.Cones.Eager;

/// <summary>
/// The eager method's norm H = c·I + Σhᵢ AᵢAᵢᵀ. The numbers c and h are the state of record; the matrix and its factor are
/// caches in the working coordinates. Each step does H ← γH + M, which up to scale is the paper's H += αM, but M takes only the
/// rows whose λ has outgrown their decayed h. What is left of H stands in for the others.
/// </summary>
internal sealed class EagerNorm<V>(Passes<V> passes, ScaledCone<V> cone)
    where V : unmanaged, ILanes<V>
{
    /// <summary>After a full step, γ is this share of the curvature along the last direction that the new weights still support.</summary>
    private const double DecayShare = 0.4;

    /// <summary>The least γ, so that H still remembers directions that λ has left.</summary>
    private const double LeastDecay = 0.02;

    /// <summary>The first c. Starting from 1, as the paper does, doubles the steps on easy cones.</summary>
    private const double FirstIdentityWeight = 1e-13;

    /// <summary>A row's h is raised to its λ once that is this many times larger, unless it is below <see cref="LeastWeight"/>.</summary>
    private const double Outgrown = 5, LeastWeight = 1e-20;

    /// <summary>The share of the trace that is added to the diagonal before factoring, to outweigh rounding.</summary>
    private const double Nudge = 1e-15;

    /// <summary>A factor whose diagonal spans more than this is folded into the rows, before H's small eigenvalues drown.</summary>
    private const double WidestSpan = 1e5;

    /// <summary>The share of the trace that is added to H for a fold, which limits how far it stretches, and after one, for its rounding.</summary>
    private const double FoldFloor = 1e-9, FoldNudge = 1e-7;

    /// <summary>Two folds reach the limit of double precision.</summary>
    private const int MostFolds = 2;

    /// <summary>h.</summary>
    public Block<V> RowWeights;

    /// <summary>U, with UᵀU = H in the working coordinates.</summary>
    public PaddedMatrix<V> Factor;

    private PaddedMatrix<V> matrix;
    private int folds;
    private double decay;

    /// <summary>c.</summary>
    public double IdentityWeight { get; private set; }

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace, int rows, int columns)
    {
        RowWeights = workspace.Vector<V>(rows);
        matrix = workspace.Matrix<V>(columns, columns);
        Factor = workspace.Matrix<V>(columns, columns);
    }

    /// <summary>Starts from an earlier solve's c and h, or from nothing.</summary>
    [MethodImpl(Jit.Hot)]
    public void Reset(ConeWarmStart? start)
    {
        (IdentityWeight, folds, decay) = (start?.IdentityWeight ?? FirstIdentityWeight, 0, LeastDecay);
        Vectors<V>.Fill(RowWeights, 0);
        matrix.SetDiagonal(IdentityWeight);
        if (start is not null)
        {
            start.RowWeights.AsSpan(0, Math.Min(start.Rows, cone.Rows.Rows)).CopyTo(RowWeights);
            passes.AddGram(cone.Rows, RowWeights, matrix);
        }
    }

    /// <summary>Decays H, adds the rows that need it, and returns whether H could be factored.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryUpdate(Block<V> weights, Block<V> scratch)
    {
        Block<V> kept = RowWeights;
        V factor = V.All(decay);
        for (int i = 0; i < kept.Length; i += V.Count)
        {
            // A weight that has decayed away becomes zero before it can become denormal.
            V old = (factor * kept.At(i)) & V.Greater(kept.At(i), V.All(LeastWeight * LeastWeight));
            V added = (weights.At(i) - old) & V.Greater(weights.At(i), V.Max(V.All(Outgrown) * old, V.All(LeastWeight)));
            scratch.At(i) = added;
            kept.At(i) = old + added;
        }

        IdentityWeight *= decay;
        Vectors<V>.Scale(decay, matrix.Entries, matrix.Entries);
        passes.AddGram(cone.Rows, scratch, matrix);
        return NudgedCholesky<V>.TryShifted(matrix, 1, Nudge * matrix.Trace(), Factor, passes.Budget);
    }

    /// <summary>
    /// Chooses the next γ after a step along p. The rows that the step moved away from have lost weight, and H must lose as much
    /// curvature along p. So must the part of pᵀHp that comes from no row.
    /// </summary>
    /// <param name="weights">λ after the step.</param>
    /// <param name="rate">Ap.</param>
    /// <param name="curvature">pᵀHp.</param>
    /// <param name="progress">The step's share of a full one. A step that was cut short shows that H knew too little, so it forgets less.</param>
    [MethodImpl(Jit.Hot)]
    public void ChooseDecay(Block<V> weights, Block<V> rate, double curvature, double progress)
    {
        Block<V> kept = RowWeights;
        V supported = default, falling = default;
        for (int i = 0; i < kept.Length; i += V.Count)
        {
            V up = V.Max(rate.At(i), default), down = rate.At(i) - up;
            supported += V.Min(weights.At(i), kept.At(i)) * up * up;
            falling += kept.At(i) * down * down;
        }

        double support = V.Sum(supported) / (curvature - V.Sum(falling)), share = 1 - ((1 - DecayShare) * progress);
        decay = share * support > LeastDecay ? share * Math.Min(1, support) : LeastDecay;
    }

    /// <summary>If H is badly conditioned, moves to coordinates in which it is not, and takes the working point along.</summary>
    [MethodImpl(Jit.Hot)]
    public void FoldIfNeeded(Block<V> point)
    {
        double least = double.MaxValue, largest = 0;
        for (int i = 0; i < Factor.Rows; i++)
        {
            (least, largest) = (double.MinNative(least, Factor[i, i]), double.MaxNative(largest, Factor[i, i]));
        }

        if (largest <= WidestSpan * least || folds == MostFolds)
        {
            return;
        }

        double trace = matrix.Trace();
        if (!NudgedCholesky<V>.TryShifted(matrix, 1 / trace, FoldFloor, Factor, passes.Budget))
        {
            return;
        }

        folds++;
        for (int i = 0; i < Factor.Rows; i++)
        {
            point[i] = Triangular<V>.RowTimes(Factor, i, point);
        }

        // With W = U⁻¹ and UᵀU = H/trace + floor·I, the new matrix WᵀHW is trace·(I − floor·WᵀW).
        Triangular<V>.Invert(Factor, matrix, passes.Budget);
        cone.Transform(matrix);
        Factor.SetDiagonal(trace);
        Squaring<V>.AddProduct(matrix, -trace * FoldFloor, Factor, passes.Budget);
        (matrix, Factor) = (Factor, matrix);
        matrix.AddToDiagonal(FoldNudge * matrix.Trace() / matrix.Rows);
    }
}
