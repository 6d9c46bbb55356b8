using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Kernels.Factors;

/// <summary>
/// Factors a copy of a symmetric matrix with its diagonal raised, since rounding can leave a Gram matrix short of definite.
/// The matrix itself is kept.
/// </summary>
internal static class NudgedCholesky<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>A few roundings. A smaller share would leave the diagonal as it is.</summary>
    private const double LeastNudge = 1e-15;

    /// <summary>Factors scale·M + shift·I, and returns whether that is definite and the budget allowed it.</summary>
    [MethodImpl(Jit.Hot)]
    public static bool TryShifted(in PaddedMatrix<V> matrix, double scale, double shift, in PaddedMatrix<V> factor, Budget budget) =>
        TryFactor(matrix, scale, shift, 0, factor, budget);

    /// <summary>
    /// Factors M + nudge·diag(M) with the first nudge that works. It starts at <paramref name="first"/>, which may be zero, and is
    /// multiplied by <paramref name="growth"/> up to <paramref name="last"/>. Returns false if none works, or the budget is interrupted.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static bool TryGrowing(in PaddedMatrix<V> matrix, double first, double growth, double last, in PaddedMatrix<V> factor, Budget budget)
    {
        for (double nudge = first; nudge <= last && !budget.Interrupted(); nudge = Math.Max(LeastNudge, growth * nudge))
        {
            if (TryFactor(matrix, 1, 0, nudge, factor, budget))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(Jit.Inline)]
    private static bool TryFactor(in PaddedMatrix<V> matrix, double scale, double shift, double nudge, in PaddedMatrix<V> factor, Budget budget)
    {
        Vectors<V>.Scale(scale, matrix.Entries, factor.Entries);
        for (int i = 0; i < factor.Rows; i++)
        {
            factor[i, i] = (factor[i, i] + shift) * (1 + nudge);
        }

        return Cholesky<V>.TryFactor(factor, budget);
    }
}
