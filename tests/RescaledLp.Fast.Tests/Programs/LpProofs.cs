using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests.Programs;

/// <summary>The tests' own check of an answer, to the promised relative 1e-7. It shares no code with the solver's proofs.</summary>
internal static class LpProofs
{
    private const double Tolerance = 1e-7;

    /// <summary>What is wrong with the answer's proof, or null if it holds.</summary>
    public static string? Fault(DenseLp lp, LpSolution answer) => answer.Status switch
    {
        LpStatus.Optimal => PointFault(lp, answer) ?? DualFault(lp, answer),
        LpStatus.Infeasible => CertificateFault(lp, answer.Certificate),
        LpStatus.Unbounded => PointFault(lp, answer) ?? RayFault(lp, answer.Ray),
        _ => $"the solve stopped with {answer.Status}",
    };

    private static string? PointFault(DenseLp lp, LpSolution answer)
    {
        Sum[] levels = Levels(lp, answer.X);
        foreach ((int k, (double lower, double upper)) in Sides(lp).Index())
        {
            double allowed = k < lp.Rows ? Tolerance * (1 + levels[k].Size) : 0;
            if (!(Math.Max(lower - levels[k].Value, levels[k].Value - upper) <= allowed))
            {
                return $"x breaks row or bound {k}";
            }

            if (k < lp.Rows && !(Math.Abs(answer.Activities[k] - levels[k].Value) <= Tolerance * levels[k].Size))
            {
                return $"activity {k} is not that of x";
            }
        }

        return null;
    }

    private static string? DualFault(DenseLp lp, LpSolution answer)
    {
        double sense = lp.Maximize ? -1 : 1;
        Sum value = Sum.Of(lp.Cost.Zip(answer.X, (c, x) => c * x).Append(lp.Offset));
        Sum[] multipliers = Multipliers(lp, lp.Cost, answer.Duals);
        (Sum bound, double stray) = Bound(lp, multipliers, sense);
        double gap = Math.Abs(value.Value - lp.Offset - (sense * bound.Value));
        return !(Math.Abs(value.Value - answer.Objective) <= Tolerance * value.Size) ? "the objective is not that of x"
            : multipliers[lp.Rows..].Zip(answer.ReducedCosts).Any(p => !(Math.Abs(p.First.Value - p.Second) <= Tolerance * p.First.Size))
                ? "the reduced costs are not those of the duals"
            : !(stray <= Tolerance) ? $"the duals are infeasible by {stray}"
            : !(gap <= (Tolerance * (1 + Math.Abs(value.Value))) + value.Rounding + bound.Rounding) ? $"the duality gap is {gap}"
            : null;
    }

    private static string? CertificateFault(DenseLp lp, double[] certificate)
    {
        if (Sides(lp).Any(side => side.Lower > side.Upper))
        {
            return null;
        }

        double largest = certificate.Max(Math.Abs);
        (Sum bound, double stray) = Bound(lp, Multipliers(lp, new double[lp.Columns], [.. certificate.Select(y => y / largest)]), 1);
        return bound.Value > 0 && stray <= Tolerance ? null : $"the certificate gives {bound.Value}, and is infeasible by {stray}";
    }

    private static string? RayFault(DenseLp lp, double[] ray)
    {
        double largest = ray.Max(Math.Abs), rise = lp.Cost.Zip(ray, (c, d) => c * d).Sum();
        bool stays = Levels(lp, ray).Zip(Sides(lp), (rate, side) => (Rate: rate, Ahead: rate.Value > 0 ? side.Upper : side.Lower))
            .All(p => double.IsInfinity(p.Ahead) || Math.Abs(p.Rate.Value) <= Tolerance * (largest + p.Rate.Size));
        return !stays ? "the ray leaves the feasible set" : (lp.Maximize ? rise > 0 : rise < 0) ? null : "the ray does not improve the objective";
    }

    /// <summary>The bound that multipliers prove, and the largest of them that presses on an infinite side. Rounding noise presses on nothing.</summary>
    private static (Sum Bound, double Stray) Bound(DenseLp lp, Sum[] multipliers, double sense)
    {
        var pressed = multipliers.Zip(Sides(lp), (y, side) => (Y: y, Side: sense * y.Value > 0 ? side.Lower : side.Upper))
            .Where(p => !(Math.Abs(p.Y.Value) <= p.Y.Rounding)).ToArray();
        var finite = pressed.Where(p => double.IsFinite(p.Side)).ToArray();
        return (
            new Sum(finite.Sum(p => sense * p.Y.Value * p.Side), finite.Sum(p => p.Y.Size * Math.Abs(p.Side))),
            pressed.Except(finite).Sum(p => Math.Abs(p.Y.Value) / (1 + p.Y.Size)));
    }

    /// <summary>The rows' sides and then the bounds, with everything from 1e20 up as infinite.</summary>
    private static IEnumerable<(double Lower, double Upper)> Sides(DenseLp lp) => lp.RowLower.Concat(lp.Lower).Zip(
        lp.RowUpper.Concat(lp.Upper), (lower, upper) => (lower <= -1e20 ? double.NegativeInfinity : lower, upper >= 1e20 ? double.PositiveInfinity : upper));

    /// <summary>Ax and then x.</summary>
    private static Sum[] Levels(DenseLp lp, double[] x) =>
        [.. Enumerable.Range(0, lp.Rows).Select(i => Sum.Of(x.Select((v, j) => lp.Matrix[i, j] * v))), .. x.Select(v => Sum.Of([v]))];

    /// <summary>y and then c − Aᵀy.</summary>
    private static Sum[] Multipliers(DenseLp lp, double[] cost, double[] duals) =>
        [.. duals.Select(y => Sum.Of([y])), .. cost.Select((c, j) => Sum.Of(duals.Select((y, i) => -y * lp.Matrix[i, j]).Append(c)))];

    /// <summary>A sum, and the sum of its terms' sizes.</summary>
    private readonly record struct Sum(double Value, double Size)
    {
        /// <summary>What the roundings of some thousands of terms can add up to.</summary>
        public double Rounding => 1e-12 * Size;

        public static Sum Of(IEnumerable<double> terms) =>
            terms.Aggregate(default(Sum), (sum, term) => new(sum.Value + term, sum.Size + Math.Abs(term)));
    }
}
