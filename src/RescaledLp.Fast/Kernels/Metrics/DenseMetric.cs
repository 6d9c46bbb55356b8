using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels.Factors;

namespace RescaledLp.Fast.Kernels.Metrics;

/// <summary>H = D + Σ hᵢ AᵢAᵢᵀ over the rows of a dense matrix, and its Cholesky factor.</summary>
internal sealed class DenseMetric<V>(Passes<V> passes)
    where V : unmanaged, ILanes<V>
{
    /// <summary>The share by which the diagonal grows when rounding spoils a pivot, and its growth with each further try.</summary>
    private const double FirstNudge = 1e-15, NudgeGrowth = 10;

    private PaddedMatrix<V> rows, gram, factor;

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace, in PaddedMatrix<V> matrix)
    {
        rows = matrix;
        gram = workspace.Matrix<V>(rows.Columns, rows.Columns);
        factor = workspace.Matrix<V>(rows.Columns, rows.Columns);
    }

    /// <summary>Forms and factors the matrix. Returns false if it is not finite, or the budget is interrupted.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryUpdate(Block<V> weights, Block<V> diagonal)
    {
        Vectors<V>.Fill(gram.Entries, 0);
        passes.AddGram(rows, weights, gram);
        for (double nudge = 0; nudge < 1 && !passes.Budget.Interrupted(); nudge = Math.Max(FirstNudge, NudgeGrowth * nudge))
        {
            Vectors<V>.Scale(1, gram.Entries, factor.Entries);
            for (int i = 0; i < factor.Rows; i++)
            {
                factor[i, i] = (factor[i, i] + diagonal[i]) * (1 + nudge);
            }

            if (Cholesky<V>.TryFactor(factor, passes.Budget))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(Jit.Hot)]
    public double LeastPivot()
    {
        double largest = 0;
        for (int i = 0; i < factor.Rows; i++)
        {
            largest = double.MaxNative(largest, factor[i, i]);
        }

        return 1 / (largest * largest);
    }

    [MethodImpl(Jit.Inline)]
    public void Solve(Block<V> side) => Triangular<V>.SolveBoth(factor, side);
}
