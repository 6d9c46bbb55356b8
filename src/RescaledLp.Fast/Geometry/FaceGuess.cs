using System.Runtime.CompilerServices;
using RescaledLp.Fast.Cones.Faces;
using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Geometry;

/// <summary>Follows the primal-dual path, guesses from it which rows are strict, and projects its point and multipliers onto that face.</summary>
internal sealed class FaceGuess<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Projections of one guess. Each gains at least a digit when the guess is right.</summary>
    public const int MostProjections = 16;

    /// <summary>A guess that splits the rows is tried once no surviving slack or multiplier would change by more than this share.</summary>
    public const double MostDoubt = 0.1;

    /// <summary>
    /// A projection has settled when no multiplier changes by more than this share. One that belongs to a separable row keeps falling,
    /// so this is what tells a positive weight from one that is merely too small to spoil the tolerance.
    /// </summary>
    private const double Settled = 1e-7;

    /// <summary>A change of a multiplier by less than this share is rounding.</summary>
    private const double Rounding = 1e-14;

    /// <summary>What a projection asks of a solve that is not exact. Projections are repeated, so their digits add up.</summary>
    private const double Accuracy = 1e-5;

    /// <summary>The tight rows' multipliers, with zero for the strict ones, after <see cref="TrySettleMultipliers"/>.</summary>
    public Block<V> Multipliers;

    private readonly Budget budget;
    private readonly IPathRows<V> rows;
    private readonly FacePath<V> path;
    private readonly bool[] isStrict;
    private Block<V> correction, change, perRow;

    /// <summary>The guesses are written to <paramref name="isStrict"/>, which has an entry for each row.</summary>
    public FaceGuess(GeometryRun run, IPathRows<V> rows, int columns, bool[] isStrict)
    {
        (budget, this.rows, path, this.isStrict) = (run.Budget, rows, new FacePath<V>(rows), isStrict);
        run.Allocate(workspace =>
        {
            path.Carve(workspace, isStrict.Length, columns);
            (Multipliers, perRow) = (workspace.Vector<V>(isStrict.Length), workspace.Vector<V>(isStrict.Length));
            (correction, change) = (workspace.Vector<V>(columns), workspace.Vector<V>(columns));
        });
    }

    /// <summary>Takes up to so many steps, and pauses at each guess that is worth a try, with its number of strict rows.</summary>
    public IEnumerable<int> Follow(int steps)
    {
        path.Start();
        for (int step = 0; step < steps && budget.TryStep() && path.TryPredict(); step++)
        {
            double doubt = path.Guess(isStrict);
            int strict = isStrict.AsSpan().Count(true);
            if (strict == 0 || strict == isStrict.Length || doubt <= MostDoubt)
            {
                yield return strict;
            }

            path.Advance();
        }
    }

    /// <summary>Writes the point at the end of the predicted step, in the rows' first coordinates.</summary>
    public void PredictPoint(Block<V> point) => path.PredictPoint(point);

    /// <summary>
    /// Moves a point onto the tight rows, given its activities, unless they are no less than half as far off as last time.
    /// Returns whether it moved.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public bool TryProjectPoint(Block<V> point, Block<V> activities, ref double lastOff)
    {
        for (int i = 0; i < isStrict.Length; i++)
        {
            perRow[i] = isStrict[i] ? 0 : activities[i] * path.Weights[i];
        }

        perRow.Span[isStrict.Length..].Clear();
        double off = Vectors<V>.LargestSize(perRow);
        if (!(off > 0 && off < lastOff / 2))
        {
            return false;
        }

        lastOff = off;
        rows.Combine(perRow, correction);
        rows.Solve(correction, Accuracy);
        rows.ToFirstCoordinates(correction, change);
        Vectors<V>.AddScaled(-1, change, point);
        return true;
    }

    public bool TrySettleMultipliers()
    {
        for (int i = 0; i < isStrict.Length; i++)
        {
            Multipliers[i] = isStrict[i] ? 0 : path.Multipliers[i];
        }

        // Going on to the level of rounding leaves the digits that netting a polytope's equalities costs.
        double moved = 1, last = double.MaxValue;
        for (int round = 0; round < MostProjections && moved > Rounding && moved <= Math.Min(1, last / 2); round++)
        {
            rows.Combine(Multipliers, correction);
            (last, moved) = (round == 0 ? last : moved, ProjectMultipliers(correction));
        }

        return moved <= Settled;
    }

    /// <summary>Cancels a combination of rows, which is overwritten. Returns the largest relative change, or infinity if a multiplier collapses.</summary>
    [MethodImpl(Jit.Hot)]
    public double ProjectMultipliers(Block<V> combination)
    {
        rows.Solve(combination, Accuracy);
        rows.Times(combination, perRow);
        double moved = 0;
        for (int i = 0; i < isStrict.Length; i++)
        {
            if (!isStrict[i])
            {
                double fall = path.Weights[i] * perRow[i], share = fall / Multipliers[i];
                Multipliers[i] -= fall;
                bool survives = Multipliers[i] > MostDoubt * path.Multipliers[i];
                moved = survives ? Math.Max(moved, Math.Min(1, Math.Abs(share))) : double.PositiveInfinity;
            }
        }

        return moved;
    }
}
