using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast;

/// <summary>diagonal + Σ wᵢ BᵢBᵢᵀ over the long side of the scaled matrix B, and its factor: the same form as the paper's H.</summary>
internal sealed class ShortGram<V>(Passes<V> passes, ScaledProgram<V> scaled)
    where V : unmanaged, ILanes<V>
{
    /// <summary>The share by which the diagonal grows when rounding spoils a pivot, and its growth with each further try.</summary>
    private const double FirstNudge = 1e-15, NudgeGrowth = 10;

    private PaddedMatrix<V> gram, factor;

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace)
    {
        gram = workspace.Matrix<V>(scaled.Matrix.Columns, scaled.Matrix.Columns);
        factor = workspace.Matrix<V>(scaled.Matrix.Columns, scaled.Matrix.Columns);
    }

    /// <summary>Forms and factors the matrix. Returns false if it is not finite, or the budget is interrupted.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryFactor(Block<V> weights, Block<V> diagonal)
    {
        Vectors<V>.Fill(gram.Entries, 0);
        passes.AddGram(scaled.Matrix, weights, gram);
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
