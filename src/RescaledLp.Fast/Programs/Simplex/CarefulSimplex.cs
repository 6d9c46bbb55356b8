using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Programs.Simplex.Bases;
using RescaledLp.Fast.Proofs.Programs;

namespace RescaledLp.Fast.Programs.Simplex;

/// <summary>
/// The last resort: a primal simplex that factors afresh and refines every vector at each pivot, and calls a number zero only if it
/// is within the rounding of its own terms. It first takes the violated variables to their bounds, one at a time. It ends only
/// with an answer that the proofs accept, so it also checks the fast method's word on infeasible and unbounded programs.
/// </summary>
internal sealed class CarefulSimplex<V>(
    Passes<V> passes, GivenProgram<V> given, Tableau<V> tableau, Refinement<V> refinement, PivotCounter<V> counter, Answer<V> answer)
    where V : unmanaged, ILanes<V>
{
    /// <summary>A basis whose refinement has not settled in this many rounds is singular to double precision.</summary>
    private const int MostRounds = 16;

    /// <summary>The pivots in a row that gain nothing before Bland's rule takes over.</summary>
    private const int Patience = 50;

    /// <summary>An entry of a column below this share of the largest is no pivot if the data's own rounding could cancel it.</summary>
    private const double Doubtful = 1e-12;

    private Block<V> gains, nonbasicRay, basicRay, sums, sizes;
    private int stalls;

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace)
    {
        (gains, nonbasicRay, basicRay) = (workspace.Vector<V>(given.Columns), workspace.Vector<V>(given.Columns), workspace.Vector<V>(given.Rows));
        (sums, sizes) = (workspace.Vector<V>(Math.Max(given.Rows, given.Columns)), workspace.Vector<V>(Math.Max(given.Rows, given.Columns)));
    }

    /// <summary>Goes on from the tableau's basis, and looks first at the <paramref name="suspect"/> variable, if there is one.</summary>
    [MethodImpl(Jit.Hot)]
    public LpStatus Run(in MatrixView matrix, int suspect)
    {
        Basis<V> basis = tableau.Basis;
        tableau.Restore();
        stalls = 0;
        for (bool isFresh = false; !passes.Budget.Interrupted(); isFresh = true)
        {
            if ((isFresh || !basis.IsFactored) && !tableau.TryRefactor(Care.Careful))
            {
                break;
            }

            bool settled = TrySettle(matrix, tableau.Nonbasic.Value, tableau.Basic.Value);
            int target = settled ? FindViolated(suspect) : -1;
            if (!settled || !TryPrice(matrix, target))
            {
                if (isFresh)
                {
                    break;
                }

                continue;
            }

            suspect = target < 0 ? suspect : basis.Basic[target];
            if ((target < 0 ? Improve(matrix, suspect) : Mend(matrix, target)) is LpStatus status)
            {
                return status;
            }
        }

        return LpStatus.NumericalTrouble;
    }

    /// <summary>Offers the tableau's vertex to the proofs.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryVertex(in MatrixView matrix, double tolerance) =>
        answer.TryPoint(matrix, refinement.Columns(tableau.Nonbasic.Value, tableau.Basic.Value), tableau.Tolerance(tolerance))
        && answer.TryDuals(matrix, refinement.Duals(tableau.ObjectiveUnit, -1), tableau.Tolerance(tolerance));

    /// <summary>One step towards a violated variable's bound. Returns null to go on.</summary>
    [MethodImpl(Jit.Hot)]
    private LpStatus? Mend(in MatrixView matrix, int target)
    {
        if (answer.TryCertificate(matrix, refinement.Duals(1, target)))
        {
            return LpStatus.Infeasible;
        }

        FindGains(matrix, target);
        for (int entering; (entering = TakeBest()) >= 0;)
        {
            if (!TryFindRay(matrix, entering, -Math.Sign(tableau.Reduced[entering])))
            {
                return LpStatus.NumericalTrouble;
            }

            if (basicRay[target] * tableau.Basic.Cost[target] < 0 && Move(matrix, entering, Bound(entering)) is bool moved)
            {
                return moved ? null : LpStatus.NumericalTrouble;
            }
        }

        // It cannot be mended, and that proves nothing beyond rounding. The proof of the end result will say whether it may stay.
        (tableau.Basic.Cost[target] < 0 ? ref tableau.Basic.Lower[target] : ref tableau.Basic.Upper[target]) = tableau.Basic.Value[target];
        tableau.AreBoundsShifted = true;
        return counter.TryPivot() ? null : LpStatus.NumericalTrouble;
    }

    /// <summary>One step towards the optimal vertex. Returns null to go on.</summary>
    [MethodImpl(Jit.Hot)]
    private LpStatus? Improve(in MatrixView matrix, int suspect)
    {
        // Beside huge duals, a reduced cost that is large in the caller's units is within rounding, and the proof would miss it.
        bool hasLargeGain = FindGains(matrix, -1);
        int superbasic = tableau.NextSuperbasic(0);
        if (!hasLargeGain && superbasic < 0 && TryVertex(matrix, answer.Aim))
        {
            return LpStatus.Optimal;
        }

        if (suspect >= 0 && tableau.Basis.Slot[suspect] < 0 && gains[~tableau.Basis.Slot[suspect]] > 0)
        {
            gains[~tableau.Basis.Slot[suspect]] = double.MaxValue;
        }

        for (int entering; (hasLargeGain || superbasic < 0) && (entering = TakeBest()) >= 0;)
        {
            if (!TryFindRay(matrix, entering, -Math.Sign(tableau.Reduced[entering])))
            {
                return LpStatus.NumericalTrouble;
            }

            if (Move(matrix, entering, Bound(entering)) is bool moved)
            {
                return moved ? null : LpStatus.NumericalTrouble;
            }

            if (answer.TryRay(matrix, refinement.Columns(nonbasicRay, basicRay)))
            {
                bool isFeasible = answer.TryPoint(matrix, refinement.Columns(tableau.Nonbasic.Value, tableau.Basic.Value), tableau.Tolerance(answer.Tolerance));
                return isFeasible ? LpStatus.Unbounded : LpStatus.NumericalTrouble;
            }
        }

        if (superbasic < 0)
        {
            return TryVertex(matrix, answer.Tolerance) ? LpStatus.Optimal : LpStatus.NumericalTrouble;
        }

        double place = tableau.RestingPlace(superbasic);
        return TryFindRay(matrix, superbasic, place > tableau.Nonbasic.Value[superbasic] ? 1 : -1) && Move(matrix, superbasic, place) == true
            ? null
            : LpStatus.NumericalTrouble;
    }

    [MethodImpl(Jit.Hot)]
    private bool TrySettle(in MatrixView matrix, Block<V> nonbasic, Block<V> basic)
    {
        for (int round = 0; round < MostRounds && Vectors<V>.AllFinite(basic); round++)
        {
            if (refinement.RefineValues(matrix, nonbasic, basic, withRows: true))
            {
                return Vectors<V>.AllFinite(basic) && !passes.Budget.Interrupted();
            }
        }

        return false;
    }

    /// <summary>Sets the working costs to the true ones, or to the distance of one basic slot from its bound, and refines their reduced costs.</summary>
    [MethodImpl(Jit.Hot)]
    private bool TryPrice(in MatrixView matrix, int target)
    {
        for (int p = 0; p < given.Rows; p++)
        {
            tableau.Basic.Cost[p] = target < 0 ? tableau.True.Cost[tableau.Basis.Basic[p]] : p == target ? Violation(p) : 0;
        }

        for (int q = 0; q < given.Columns; q++)
        {
            tableau.Nonbasic.Cost[q] = target < 0 ? tableau.True.Cost[tableau.Basis.Nonbasic[q]] : 0;
        }

        tableau.ComputeReducedCosts();
        for (int round = 0; round < MostRounds && Vectors<V>.AllFinite(tableau.Reduced); round++)
        {
            if (refinement.RefineReducedCosts(matrix, target))
            {
                return Vectors<V>.AllFinite(tableau.Reduced) && !passes.Budget.Interrupted();
            }
        }

        return false;
    }

    /// <summary>How far a basic value may pass its bound: by the aim, and by its own last bits.</summary>
    [MethodImpl(Jit.Inline)]
    private double Slack(int slot) =>
        (answer.Aim * Math.Min(1, 1 / tableau.Unit[tableau.Basis.Basic[slot]])) + (Rounding.Stray * Math.Abs(tableau.Basic.Value[slot]));

    /// <summary>1 above the upper bound, −1 below the lower, and else 0.</summary>
    [MethodImpl(Jit.Hot)]
    private int Violation(int slot) => tableau.Basic.Value[slot] - tableau.Basic.Upper[slot] > Slack(slot) ? 1
        : tableau.Basic.Lower[slot] - tableau.Basic.Value[slot] > Slack(slot) ? -1
        : 0;

    /// <summary>The slot of the suspect if that is violated, or else of the most violated variable, or −1.</summary>
    [MethodImpl(Jit.Hot)]
    private int FindViolated(int suspect)
    {
        if (suspect >= 0 && tableau.Basis.Slot[suspect] is int slot and >= 0 && Violation(slot) != 0)
        {
            return slot;
        }

        (int worst, double size) = (-1, 0);
        for (int p = 0; p < given.Rows; p++)
        {
            double miss = Math.Max(tableau.Basic.Lower[p] - tableau.Basic.Value[p], tableau.Basic.Value[p] - tableau.Basic.Upper[p]);
            (worst, size) = miss > size && miss > Slack(p) ? (p, miss) : (worst, size);
        }

        return worst;
    }

    /// <summary>Lists the reduced costs that can help and are beyond their rounding, or beyond the aim. Returns whether any is beyond the aim.</summary>
    [MethodImpl(Jit.Hot)]
    private bool FindGains(in MatrixView matrix, int target)
    {
        passes.BoundedCombine(matrix, refinement.Duals(1, target), sums, sizes);
        for (int k = 0; k < gains.Length; k += V.Count)
        {
            gains.At(k) = tableau.Gain(k, 0);
        }

        bool anyLarge = false;
        for (int q = 0; q < given.Columns; q++)
        {
            int variable = tableau.Basis.Nonbasic[q];
            double unit = tableau.Unit[variable], terms = variable < given.FirstColumn ? 0 : Math.Abs(tableau.Nonbasic.Cost[q]) + (sizes[variable - given.FirstColumn] * unit);
            bool isLarge = target < 0 && gains[q] * tableau.ObjectiveUnit > answer.Aim * unit;
            (gains[q], anyLarge) = (isLarge || gains[q] > Rounding.Stray * terms ? gains[q] : 0, anyLarge || isLarge);
        }

        return anyLarge;
    }

    /// <summary>Takes the largest gain off the list, or after a stall that of the first variable. Returns its slot, or −1.</summary>
    [MethodImpl(Jit.Hot)]
    private int TakeBest()
    {
        int best = -1;
        for (int q = 0; q < given.Columns; q++)
        {
            if (gains[q] > 0 && (best < 0 || (stalls > Patience ? tableau.Basis.Nonbasic[q] < tableau.Basis.Nonbasic[best] : gains[q] > gains[best])))
            {
                best = q;
            }
        }

        if (best >= 0)
        {
            gains[best] = 0;
        }

        return best;
    }

    [MethodImpl(Jit.Inline)]
    private double Bound(int entering) => tableau.Reduced[entering] < 0 ? tableau.Nonbasic.Upper[entering] : tableau.Nonbasic.Lower[entering];

    [MethodImpl(Jit.Hot)]
    private bool TryFindRay(in MatrixView matrix, int entering, double direction)
    {
        Vectors<V>.Fill(nonbasicRay, 0);
        nonbasicRay[entering] = direction;
        tableau.Basis.Column(entering, tableau.Column);
        Vectors<V>.Scale(direction, tableau.Column.Values, basicRay);
        return TrySettle(matrix, nonbasicRay, basicRay);
    }

    /// <summary>Moves along the ray towards a target. Returns null if nothing blocks it, and false if no pivot is left.</summary>
    [MethodImpl(Jit.Hot)]
    private bool? Move(in MatrixView matrix, int entering, double target)
    {
        double start = tableau.Nonbasic.Value[entering], room = Math.Abs(target - start);
        int leaving = FindBlocker(room, out double bound);
        for (; leaving >= 0 && IsRounding(matrix, leaving); leaving = FindBlocker(room, out bound))
        {
            basicRay[leaving] = 0;
        }

        if (leaving < 0 && double.IsInfinity(room))
        {
            return null;
        }

        if (!counter.TryPivot())
        {
            return false;
        }

        stalls = leaving >= 0 && Math.Abs(bound - tableau.Basic.Value[leaving]) <= Slack(leaving) ? stalls + 1 : 0;
        tableau.Nonbasic.Value[entering] = leaving < 0 ? target : bound;
        if (leaving >= 0)
        {
            tableau.Basis.Exchange(leaving, entering);
            tableau.Basic.Swap(leaving, tableau.Nonbasic, entering);
            tableau.Basic.Value[leaving] = start;
        }

        return true;
    }

    /// <summary>Harris's ratio test. A violated bound blocks when it is reached, and never when it is left further behind.</summary>
    [MethodImpl(Jit.Hot)]
    private int FindBlocker(double room, out double bound)
    {
        double limit = double.PositiveInfinity;
        for (int p = 0; p < given.Rows; p++)
        {
            limit = basicRay[p] == 0 ? limit : Math.Min(limit, Length(p, out _) + (Slack(p) / 2 / Math.Abs(basicRay[p])));
        }

        (int best, bound) = (-1, 0);
        for (int p = 0; p < given.Rows && room > limit; p++)
        {
            if (basicRay[p] != 0 && Length(p, out double ahead) <= Math.Max(0, limit)
                && (best < 0 || (stalls > Patience ? tableau.Basis.Basic[p] < tableau.Basis.Basic[best] : Math.Abs(basicRay[p]) > Math.Abs(basicRay[best]))))
            {
                (best, bound) = (p, ahead);
            }
        }

        return best;
    }

    [MethodImpl(Jit.Hot)]
    private double Length(int slot, out double bound)
    {
        int violation = Violation(slot);
        bound = (violation == 0 ? basicRay[slot] > 0 : violation > 0) ? tableau.Basic.Upper[slot] : tableau.Basic.Lower[slot];
        return violation * basicRay[slot] > 0 ? double.PositiveInfinity : (bound - tableau.Basic.Value[slot]) / basicRay[slot];
    }

    /// <summary>Whether rounding the entries of the rows that make up this entry of the ray could cancel it.</summary>
    [MethodImpl(Jit.Hot)]
    private bool IsRounding(in MatrixView matrix, int slot)
    {
        if (Math.Abs(basicRay[slot]) > Doubtful * Math.Max(1, Vectors<V>.LargestSize(basicRay)))
        {
            return false;
        }

        Basis<V> basis = tableau.Basis;
        passes.BoundedTimes(matrix, refinement.Columns(nonbasicRay, basicRay), sums, sizes);
        basis.Row(slot, tableau.Row);
        double terms = basis.Basic[slot] < given.Rows ? sizes[basis.Basic[slot]] / tableau.Unit[basis.Basic[slot]] : 0;
        for (int q = 0; q < given.Columns; q++)
        {
            int row = basis.Nonbasic[q];
            terms += row < given.Rows ? Math.Abs(tableau.Row.Values[q]) * sizes[row] / tableau.Unit[row] : 0;
        }

        return Math.Abs(basicRay[slot]) <= Rounding.Stray * terms;
    }
}
