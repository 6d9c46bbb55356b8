using static RescaledLp.Fast.Families.Rows;

namespace RescaledLp.Fast.Families;

/// <summary>The workloads whose matrix is mostly zeros.</summary>
internal static class SparseWorkloads
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>The portfolio of least expected shortfall on its worst 5% of days, as the wanted return rises: a dense block beside an identity.</summary>
    public static LpWorkload Shortfall(int count, Draws draws)
    {
        const int Days = 250, Assets = 20;
        double[] means = Of(Assets, _ => 2e-4 + (8e-4 * draws.Uniform())), betas = Of(Assets, _ => 0.5 + draws.Uniform());
        (int, double)[] Day(int day)
        {
            double market = 0.008 * draws.Gaussian();
            return [.. Of(Assets, j => (j, means[j] + (betas[j] * market) + (0.012 * draws.Gaussian()))), (Assets, 1), (Assets + 1 + day, 1)];
        }

        double least = means.Average(), most = means.OrderDescending().Take(5).Average();
        var lp = SparseLp.Of(
            [.. Of(Days, Day), Filled(Assets, 1).Index(), means.Index()],
            [.. Filled(Assets, 0), 1, .. Filled(Days, 20.0 / Days)], [.. Filled(Days, 0), 1, least], [.. Filled(Days, Infinity), 1, Infinity],
            [.. Filled(Assets, 0), -Infinity, .. Filled(Days, 0)], [.. Filled(Assets, 0.3), .. Filled(Days + 1, Infinity)]);
        return new(lp, Of<Change[]>(count, k => [Change.RowLower(Days + 1, double.Lerp(least, most, (k + 1.0) / count))]));
    }

    /// <summary>Quantile regression with a positive and a negative residual for each point, over a run of quantiles.</summary>
    public static LpWorkload Quantile(int count, Draws draws)
    {
        const int Points = 500, Features = 10;
        double[] truth = draws.Gaussians(Features);
        double[][] points = Of<double[]>(Points, _ => [1, .. draws.Gaussians(Features - 1)]);
        double[] observed = Of(Points, i => Dot(points[i], truth) + Math.Pow(draws.Gaussian(), 3));
        static double[] Cost(double quantile) => [.. Filled(Features, 0), .. Of(2 * Points, j => j % 2 == 0 ? quantile : 1 - quantile)];
        var lp = SparseLp.Of(
            Of<(int, double)[]>(Points, i => [.. points[i].Index(), (Features + (2 * i), 1), (Features + (2 * i) + 1, -1)]),
            Cost(0.3), observed, [.. observed], [.. Filled(Features, -Infinity), .. Filled(2 * Points, 0)], Filled(Features + (2 * Points), Infinity));
        return new(lp, Of(count, k => DenseWorkloads.Costs(Cost(0.31 + (0.01 * k)))));
    }

    /// <summary>What a battery buys, sells and holds in each quarter of an hour, as the price forecast and its first charge change.</summary>
    public static LpWorkload Battery(int periods, int count, Draws draws)
    {
        const double Hours = 0.25, Efficiency = 0.95;
        double[] prices = Of(periods, t => 60 + (30 * Math.Sin(t * Math.PI / 24)) + (5 * draws.Gaussian()));
        double[] Cost() => Of(3 * periods, j => (j % 3) switch { 0 => Hours, 1 => -Hours, _ => 0 } * prices[j / 3]);
        double[] sides = Of(periods, t => t == 0 ? 5.0 : 0);
        var lp = SparseLp.Of(
            Of<(int, double)[]>(periods, t => [((3 * t) - 1, t == 0 ? 0 : -1), (3 * t, -Efficiency * Hours), ((3 * t) + 1, Hours / Efficiency), ((3 * t) + 2, 1)]),
            Cost(), sides, [.. sides], Filled(3 * periods, 0), Of(3 * periods, j => j % 3 == 2 ? 10.0 : 5));
        return new(lp, Of<Change[]>(count, _ =>
        {
            draws.Drift(prices, 0.005);
            double charge = 4 + (2 * draws.Uniform());
            return [.. DenseWorkloads.Costs(Cost()), Change.RowLower(0, charge), Change.RowUpper(0, charge)];
        }));
    }

    /// <summary>Shipping whole loads at whole prices as the demands change, with many ties.</summary>
    public static LpWorkload Transport(int count, Draws draws)
    {
        const int Sources = 20, Sinks = 40, Routes = Sources * Sinks;
        double[] demands = Of<double>(Sinks, _ => draws.Integer(5, 25));
        var lp = SparseLp.Of(
            [.. Of(Sources, source => Of(Sinks, sink => ((source * Sinks) + sink, 1.0))), .. Of(Sinks, sink => Of(Sources, source => ((source * Sinks) + sink, 1.0)))],
            Of<double>(Routes, _ => draws.Integer(1, 20)),
            [.. Filled(Sources, -Infinity), .. demands], [.. Filled(Sources, Math.Ceiling(1.15 * demands.Sum() / Sources)), .. Filled(Sinks, Infinity)],
            Filled(Routes, 0), Filled(Routes, Infinity));
        return new(lp, Of(count, _ => Of(Sinks, sink => Change.RowLower(Sources + sink, demands[sink] + draws.Integer(-1, 1)))));
    }
}
