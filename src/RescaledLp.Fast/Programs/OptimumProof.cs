using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Products;

namespace RescaledLp.Fast.Programs;

/// <summary>
/// Checks a point and its duals on the caller's own data, and keeps the best pair. An error is measured against the terms that
/// make it up, plus the smaller of the caller's unit and the equilibrated one, so that it is small in both models.
/// </summary>
internal sealed class OptimumProof<V>(Passes<V> passes, GivenProgram<V> given, ScaledProgram<V> scaled)
    where V : unmanaged, ILanes<V>
{
    /// <summary>The error to aim for, and the largest that is ever returned: half of the 1e-7 that is promised.</summary>
    public const double Aim = 1e-9, Acceptable = 5e-8;

    /// <summary>A reduced cost below this share of its terms is a change of the cost by as little, and does not press on a far bound.</summary>
    private const double CostNoise = 1e-12;

    /// <summary>
    /// Terms that cancel count for at most this many times a row's level and unit, or this share of their size if that is more.
    /// Otherwise a point out at bounds of 1e10 could miss a side by 1 and pass.
    /// </summary>
    private const double MostCancellation = 1e3, LeastSizeShare = 1e-4;

    /// <summary>For the best pair: the rows' activities and x, and the duals and reduced costs of the minimisation.</summary>
    public Block<V> Levels, Multipliers;

    private Block<V> levels, multipliers, levelSizes, costSizes;

    /// <summary>The best pair's error, or infinity.</summary>
    public double Error { get; private set; }

    /// <summary>The best pair's value in the minimisation.</summary>
    public double Objective { get; private set; }

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace)
    {
        int items = given.Lower.Length;
        (Levels, Multipliers) = (workspace.Vector<V>(items), workspace.Vector<V>(items));
        (levels, multipliers) = (workspace.Vector<V>(items), workspace.Vector<V>(items));
        (levelSizes, costSizes) = (workspace.Vector<V>(items), workspace.Vector<V>(given.Columns));
        Forget();
    }

    [MethodImpl(Jit.Inline)]
    public void Forget() => Error = double.PositiveInfinity;

    /// <summary>Checks scaled values, with the duals on the rows and x on the columns, and returns whether they meet the aim.</summary>
    /// <param name="matrix">The caller's matrix.</param>
    /// <param name="values">The pair.</param>
    /// <param name="held">For a polished pair, the sides that hold it, as in <see cref="Polish{V}.Held"/>. Otherwise empty.</param>
    [MethodImpl(Jit.Hot)]
    public bool Try(MatrixView matrix, Block<V> values, Block<V> held = default)
    {
        if (!Vectors<V>.AllFinite(values))
        {
            return false;
        }

        // A polished pair wins a tie, and anything within rounding is a tie.
        double toBeat = Math.Min(Acceptable, held.Length > 0 ? Math.Max(Error, CostNoise) : Error);
        SetPoint(given.OnColumns(values), held);
        double error = PrimalError(matrix);
        if (!(error <= toBeat))
        {
            return false;
        }

        SetDuals(given.OnRows(values), held.Length > 0);
        double value = Vectors<V>.Dot(given.Cost, given.OnColumns(levels));
        error = Math.Max(error, DualError(matrix, value));
        if (!(error <= toBeat) || passes.Budget.Interrupted())
        {
            return false;
        }

        (Levels, levels) = (levels, Levels);
        (Multipliers, multipliers) = (multipliers, Multipliers);
        double size = Math.Abs(value) + Math.Abs(given.Offset);
        (Error, Objective) = (error, V.Largest(Tidy<V>.Round(V.All(value + given.Offset), V.All(size))));
        return error <= Aim;
    }

    [MethodImpl(Jit.Hot)]
    private void SetPoint(Block<V> point, Block<V> held)
    {
        V noise = V.All(held.Length > 0 ? Tidy<V>.Noise * Math.Min(1, Vectors<V>.LargestSize(point)) : 0);
        for (int j = 0, k = given.FirstColumn; j < point.Length; j += V.Count, k += V.Count)
        {
            V x = V.MultiplyAdd(point.At(j) & V.Greater(V.Abs(point.At(j)), noise), scaled.Unit.At(k), scaled.Preset.At(j));
            if (held.Length > 0)
            {
                x = V.Select(V.Greater(held.At(k), default), given.Lower.At(k), Tidy<V>.Round(x, V.Abs(x)));
                x = V.Select(V.Greater(default, held.At(k)), given.Upper.At(k), x);
            }

            levels.At(k) = x = V.Min(V.Max(x, given.Lower.At(k)), given.Upper.At(k));
            levelSizes.At(k) = V.Abs(x);
        }
    }

    [MethodImpl(Jit.Hot)]
    private double PrimalError(MatrixView matrix)
    {
        passes.BoundedTimes(matrix, given.OnColumns(levels), levels, levelSizes);
        V worst = default;
        for (int i = 0; i < given.FirstColumn; i += V.Count)
        {
            V level = levels.At(i), broken = V.Max(given.Lower.At(i) - level, level - given.Upper.At(i));
            V size = V.Max(V.All(MostCancellation) * (scaled.Unit.At(i) + V.Abs(level)), V.All(LeastSizeShare) * levelSizes.At(i));
            worst = V.Max(worst, (broken / (V.Min(V.All(1), scaled.Unit.At(i)) + V.Min(size, levelSizes.At(i)))) & V.Greater(broken, default));
        }

        return Vectors<V>.AllFinite(levelSizes) ? V.Largest(worst) : double.NaN;
    }

    [MethodImpl(Jit.Hot)]
    private void SetDuals(Block<V> duals, bool polished)
    {
        // Without a cost, zero duals prove any feasible point optimal.
        double noise = Vectors<V>.LargestSize(scaled.Cost) == 0 ? double.PositiveInfinity : polished ? Tidy<V>.Noise * Math.Min(1, Vectors<V>.LargestSize(duals)) : 0;
        V objectiveUnit = V.All(scaled.ObjectiveUnit), infinity = V.All(double.PositiveInfinity);
        for (int i = 0; i < duals.Length; i += V.Count)
        {
            V y = duals.At(i), side = V.Select(V.Greater(y, default), given.Lower.At(i), given.Upper.At(i));
            V counts = V.Greater(V.Abs(y), V.All(noise)) & V.Greater(infinity, V.Abs(side)) & V.Greater(scaled.Unit.At(i), default);
            y = (y * objectiveUnit / scaled.Unit.At(i)) & counts;
            multipliers.At(i) = polished ? Tidy<V>.Round(y, V.Abs(y)) : y;
        }
    }

    /// <summary>
    /// The larger of the reduced costs that press on an infinite bound, and the duality gap. The gap is summed as
    /// |multiplier·(level − side)|, which lets no term hide another.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private double DualError(MatrixView matrix, double value)
    {
        Block<V> reduced = given.OnColumns(multipliers);
        passes.BoundedCombine(matrix, multipliers, reduced, costSizes);
        V stray = default, gap = default, terms = default, one = V.All(1), infinity = V.All(double.PositiveInfinity);
        for (int k = 0; k < multipliers.Length; k += V.Count)
        {
            V y = multipliers.At(k), level = levels.At(k), size = default;
            if (k >= given.FirstColumn)
            {
                V cost = given.Cost.At(k - given.FirstColumn);
                size = V.Abs(cost) + costSizes.At(k - given.FirstColumn);
                y = cost - y;
                multipliers.At(k) = Tidy<V>.Round(y, size) & V.Greater(V.Abs(y), V.All(Tidy<V>.Noise) * size);
            }
            else
            {
                levels.At(k) = Tidy<V>.Round(level, levelSizes.At(k));
            }

            V side = V.Select(V.Greater(y, default), given.Lower.At(k), given.Upper.At(k)), finite = V.Greater(infinity, V.Abs(side));
            V presses = V.Greater(V.Abs(y), V.All(CostNoise) * size);
            V distance = V.MultiplySubtract(V.All(4 * BoundedProducts<V>.Roundoff), levelSizes.At(k), V.Abs(level - (side & finite)));
            gap += (V.Abs(y) * V.Max(distance, default)) & presses;
            terms += (V.Abs(y) * levelSizes.At(k)) & presses;
            V share = V.Abs(y) / (V.Min(one, V.All(scaled.ObjectiveUnit) / scaled.Unit.At(k)) + size);
            stray = V.Max(stray, share & V.Select(finite, V.Greater(V.All(CostNoise), share), V.Greater(share, default)));
        }

        double scale = Math.Min(1, scaled.ObjectiveUnit) + Math.Min(Math.Abs(value), Math.Abs(value + given.Offset));

        // Duals so large that the objective is mere noise beside their terms could hide any gap.
        bool meaningful = double.IsFinite(value) && CostNoise * V.Sum(terms) <= scaled.ObjectiveUnit + Math.Abs(value);
        return Vectors<V>.AllFinite(costSizes) && meaningful ? Math.Max(V.Largest(stray), V.Sum(gap) / scale) : double.NaN;
    }
}
