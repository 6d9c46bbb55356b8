using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests.Programs;

/// <summary>The reference: a tableau simplex in exact fractions with Bland's rule. The variables are the rows' activities and then the columns.</summary>
internal sealed class ExactSimplex
{
    private readonly Rational[][] tableau;
    private readonly Rational[] values;
    private readonly Rational?[] lower, upper;
    private readonly int[] basic, nonbasic;

    /// <summary>Starts at a point within the columns' bounds, with the rows free.</summary>
    private ExactSimplex(DenseLp lp)
    {
        (basic, nonbasic) = (RandomLps.Make(lp.Rows, i => i), RandomLps.Make(lp.Columns, j => lp.Rows + j));
        tableau = RandomLps.Make(lp.Rows, i => RandomLps.Make(lp.Columns, j => (Rational)lp.Matrix[i, j]));
        (lower, upper) = ([.. new Rational?[lp.Rows], .. lp.Lower.Select(Finite)], [.. new Rational?[lp.Rows], .. lp.Upper.Select(Finite)]);
        Rational[] x = RandomLps.Make(lp.Columns, j => (Rational)Math.Clamp(0, lp.Lower[j], lp.Upper[j]));
        values = [.. tableau.Select(row => Dot(row, x)), .. x];
    }

    public static KnownLp Solve(DenseLp lp)
    {
        if (lp.Lower.Concat(lp.RowLower).Zip(lp.Upper.Concat(lp.RowUpper)).Any(pair => pair.First > pair.Second))
        {
            return new(lp, LpStatus.Infeasible);
        }

        var simplex = new ExactSimplex(lp);
        Rational[] cost = [.. RandomLps.Make(lp.Rows, _ => (Rational)0), .. lp.Cost.Select(c => (Rational)c)];
        return !Enumerable.Range(0, lp.Rows).All(i => simplex.TryAdd(i, Finite(lp.RowLower[i]), Finite(lp.RowUpper[i]))) ? new(lp, LpStatus.Infeasible)
            : !simplex.TryMinimize([.. cost.Select(c => lp.Maximize ? -c : c)]) ? new(lp, LpStatus.Unbounded)
            : new(lp, LpStatus.Optimal, (Dot(cost, simplex.values) + lp.Offset).ToDouble());
    }

    private static Rational? Finite(double bound) => Math.Abs(bound) < 1e20 ? (Rational?)bound : null;

    private static Rational Dot(IEnumerable<Rational> a, IEnumerable<Rational> b) => a.Zip(b, (p, q) => p * q).Aggregate((Rational)0, (sum, term) => sum + term);

    /// <summary>Moves a row as far towards its sides as the rows before it allow, and then holds it between them.</summary>
    private bool TryAdd(int row, Rational? low, Rational? high)
    {
        int Miss() => (values[row] - low)?.Sign < 0 ? -1 : (values[row] - high)?.Sign > 0 ? 1 : 0;
        int miss = Miss();
        (lower[row], upper[row]) = (miss > 0 ? high : null, miss < 0 ? low : null);
        TryMinimize(RandomLps.Make(values.Length, k => (Rational)(k == row ? miss : 0)));
        (lower[row], upper[row]) = (low, high);
        return Miss() == 0;
    }

    private bool TryMinimize(Rational[] cost)
    {
        while (true)
        {
            int Direction(int q) => -(cost[nonbasic[q]] + Dot(basic.Select(k => cost[k]), tableau.Select(row => row[q]))).Sign;
            int entering = Enumerable.Range(0, nonbasic.Length).OrderBy(q => nonbasic[q])
                .FirstOrDefault(q => Direction(q) is int sign and not 0 && Room(nonbasic[q], sign)?.Sign != 0, -1);
            if (entering < 0)
            {
                return true;
            }

            Rational direction = Direction(entering);
            (Rational? step, int leaving) = (Room(nonbasic[entering], direction), -1);
            foreach (int p in Enumerable.Range(0, basic.Length).OrderBy(p => basic[p]).Where(p => tableau[p][entering].Sign != 0))
            {
                Rational? room = Room(basic[p], direction * tableau[p][entering]);
                (step, leaving) = room is not null && !((room - step)?.Sign >= 0) ? (room, p) : (step, leaving);
            }

            if (step is null)
            {
                return false;
            }

            Move(entering, direction * step.Value, leaving);
        }
    }

    private Rational? Room(int variable, Rational rate) => ((rate.Sign > 0 ? upper : lower)[variable] - values[variable]) / rate;

    private void Move(int entering, Rational step, int leaving)
    {
        values[nonbasic[entering]] += step;
        for (int p = 0; p < basic.Length; p++)
        {
            values[basic[p]] += step * tableau[p][entering];
        }

        if (leaving >= 0)
        {
            Rational pivot = tableau[leaving][entering];
            Rational[] solved = [.. tableau[leaving].Select((entry, q) => (q == entering ? 1 : -entry) / pivot)];
            for (int p = 0; p < basic.Length; p++)
            {
                Rational share = tableau[p][entering];
                tableau[p] = p == leaving ? solved : [.. tableau[p].Select((entry, q) => (q == entering ? 0 : entry) + (share * solved[q]))];
            }

            (basic[leaving], nonbasic[entering]) = (nonbasic[entering], basic[leaving]);
        }
    }
}
