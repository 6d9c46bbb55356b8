using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast;

/// <summary>
/// The eager method's norm H = c·I + Σhᵢ AᵢAᵢᵀ. The numbers c and h are the state of record; the matrix and its factor are
/// caches in the working coordinates. Each step does H ← γH + M, which up to scale is the paper's H += αM.
/// </summary>
internal sealed class EagerNorm<V>(Passes<V> passes, ScaledCone<V> cone)
    where V : unmanaged, ILanes<V>
{
    /// <summary>γ. Small, so that H follows the Hessian closely and still remembers directions that λ has left.</summary>
    private const double Decay = 0.01;

    /// <summary>The first c. Starting from 1, as the paper does, doubles the steps on easy cones.</summary>
    private const double FirstIdentityWeight = 1e-13;

    /// <summary>A row is skipped when its λ is below this share of its decayed h, or below <see cref="LeastWeight"/>.</summary>
    private const double Negligible = 0.25, LeastWeight = 1e-20;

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
        (IdentityWeight, folds) = (start?.IdentityWeight ?? FirstIdentityWeight, 0);
        Vectors<V>.Fill(RowWeights, 0);
        matrix.SetDiagonal(IdentityWeight);
        if (start is not null)
        {
            start.RowWeights.AsSpan(0, Math.Min(start.Rows, cone.Rows.Rows)).CopyTo(RowWeights);
            passes.AddGram(cone.Rows, RowWeights, matrix);
        }
    }

    /// <summary>Sets negligible weights to zero, adds the rest to H, writes y = λA, and returns whether H could be factored.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryUpdate(Block<V> weights, Block<V> gradient)
    {
        Block<V> kept = RowWeights;
        for (int i = 0; i < kept.Length; i += V.Count)
        {
            // A weight that has decayed away becomes zero before it can become denormal.
            V old = (V.All(Decay) * kept.At(i)) & V.Greater(kept.At(i), V.All(LeastWeight * LeastWeight));
            V weight = weights.At(i) & V.Greater(weights.At(i), V.Max(V.All(Negligible) * old, V.All(LeastWeight)));
            weights.At(i) = weight;
            kept.At(i) = old + weight;
        }

        IdentityWeight *= Decay;
        Vectors<V>.Scale(Decay, matrix.Entries, matrix.Entries);
        passes.AddGram(cone.Rows, weights, matrix, gradient);
        return TryFactor(1, Nudge * matrix.Trace());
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
        if (!TryFactor(1 / trace, FoldFloor))
        {
            return;
        }

        folds++;
        for (int i = 0; i < Factor.Rows; i++)
        {
            double sum = point[i] / Factor[i, i];
            for (int j = i + 1; j < Factor.Rows; j++)
            {
                sum += Factor[i, j] * point[j];
            }

            point[i] = sum;
        }

        // With W = U⁻¹ and UᵀU = H/trace + floor·I, the new matrix WᵀHW is trace·(I − floor·WᵀW).
        Triangular<V>.Invert(Factor, matrix, passes.Budget);
        cone.Transform(matrix);
        Factor.SetDiagonal(trace);
        Squaring<V>.AddProduct(matrix, -trace * FoldFloor, Factor, passes.Budget);
        (matrix, Factor) = (Factor, matrix);
        matrix.AddToDiagonal(FoldNudge * matrix.Trace() / matrix.Rows);
    }

    [MethodImpl(Jit.Hot)]
    private bool TryFactor(double scale, double diagonal)
    {
        Vectors<V>.Scale(scale, matrix.Entries, Factor.Entries);
        Factor.AddToDiagonal(diagonal);
        return Cholesky<V>.TryFactor(Factor, passes.Budget);
    }
}
