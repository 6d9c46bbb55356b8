using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Exact;

namespace RescaledLp.Fast.Proofs.Programs;

/// <summary>
/// Does this Farkas certificate prove the program infeasible, and does the objective improve without end along this ray? Neither
/// has a tolerance: the gain must be beyond the rounding of its own terms, and whatever presses on an infinite bound within it.
/// </summary>
internal static class RayProofs<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Checks that under the multipliers, the rows and bounds add up to 0 ≥ a positive number.</summary>
    /// <param name="passes">Runs the products.</param>
    /// <param name="matrix">The caller's matrix.</param>
    /// <param name="program">The caller's vectors.</param>
    /// <param name="multipliers">The certificate on the rows. The columns are scratch space.</param>
    /// <param name="sizes">Scratch space over the variables.</param>
    [MethodImpl(Jit.Hot)]
    public static bool Contradicts(Passes<V> passes, in MatrixView matrix, GivenProgram<V> program, Block<V> multipliers, Block<V> sizes)
    {
        passes.BoundedCombine(matrix, program.OnRows(multipliers), program.OnColumns(multipliers), program.OnColumns(sizes));
        V gain = default, terms = default;
        for (int k = 0; k < multipliers.Length; k += V.Count)
        {
            bool isRow = k < program.FirstColumn;
            V multiplier = isRow ? multipliers.At(k) : default(V) - multipliers.At(k), size = isRow ? V.Abs(multiplier) : sizes.At(k);
            V counts = V.Greater(V.Abs(multiplier), V.All(Rounding.Stray) * size), bound = program.Pressed(multiplier, k) & counts;

            // An infinite bound, or anything that is not a number, makes the terms infinite or NaN.
            gain += multiplier * bound;
            terms += size * V.Abs(bound);
        }

        return V.Sum(gain) > Rounding.Promised * V.Sum(terms) && !passes.Budget.Interrupted();
    }

    /// <summary>Checks that the direction lowers the cost, and moves no row or column towards a finite bound.</summary>
    /// <param name="passes">Runs the products.</param>
    /// <param name="matrix">The caller's matrix.</param>
    /// <param name="program">The caller's vectors.</param>
    /// <param name="rates">The ray on the columns. The rows are scratch space.</param>
    /// <param name="sizes">Scratch space over the variables.</param>
    [MethodImpl(Jit.Hot)]
    public static bool Improves(Passes<V> passes, in MatrixView matrix, GivenProgram<V> program, Block<V> rates, Block<V> sizes)
    {
        Block<V> ray = program.OnColumns(rates);
        Activities<V>.Compute(passes, matrix, ray, program.OnRows(rates), program.OnRows(sizes));
        V blocked = default, terms = default;
        for (int k = 0; k < rates.Length; k += V.Count)
        {
            bool isRow = k < program.FirstColumn;
            V rate = rates.At(k), excused = isRow ? V.All(Rounding.Stray) * sizes.At(k) : default;
            blocked |= V.Greater(V.Abs(rate), excused) & program.PressesOnFinite(default(V) - rate, k);
            terms += isRow ? excused - excused : V.Abs(rate * program.Cost.At(k - program.FirstColumn));
        }

        return V.Bits(blocked) == 0 && -ExactRows<V>.Dense(program.Cost, ray, 0) > Rounding.Promised * V.Sum(terms) && !passes.Budget.Interrupted();
    }
}
