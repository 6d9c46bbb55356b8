using static RescaledLp.Fast.Families.Rows;

namespace RescaledLp.Fast.Families;

/// <summary>The workloads whose matrix has few zeros.</summary>
internal static class DenseWorkloads
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>Collision avoidance: the best velocity in the plane among half-planes that all move with each frame.</summary>
    public static LpWorkload Avoid(int count, Draws draws)
    {
        const int Obstacles = 12;
        double[] angles = Of(Obstacles, _ => 2 * Math.PI * draws.Uniform()), gaps = Of(Obstacles, _ => 0.2 + draws.Uniform());
        double heading = 6 * draws.Uniform();
        static double[] Toward(double angle) => [Math.Cos(angle), Math.Sin(angle)];
        SparseLp lp = Gather(Of(Obstacles, i => Toward(angles[i])), [1, 0], Filled(Obstacles, -Infinity), [.. gaps], [-2, -2], [2, 2]);
        return new(lp with { Maximize = true }, Of<Change[]>(count, _ =>
        {
            AddMultiple(angles, 0.1, draws.Gaussians(Obstacles));
            heading += 0.2 * draws.Gaussian();
            var normals = angles.SelectMany((angle, i) => Toward(angle).Select((value, j) => Change.Entry(i, j, value)));
            return [.. Costs(Toward(heading)), .. normals, .. draws.Drift(gaps, 0.1).Select((gap, i) => Change.RowUpper(i, gap))];
        }));
    }

    /// <summary>The cheapest mix of feeds with every nutrient in its range, as the prices drift.</summary>
    public static LpWorkload Blend(int count, Draws draws)
    {
        const int Nutrients = 24, Feeds = 60;
        double[][] content = Of(Nutrients, _ =>
            Scale(Of(Feeds, _ => draws.Uniform() < 0.8 ? Math.Pow(draws.Uniform(), 2) : 0), Math.Pow(10, (5 * draws.Uniform()) - 2)));
        double[] prices = Of(Feeds, _ => 0.2 + draws.Uniform());
        double[] Sides(double share) => [.. content.Select(row => share * row.Average()), 1];
        SparseLp lp = Gather([.. content, Filled(Feeds, 1)], [.. prices], Sides(0.95), Sides(1.15), Filled(Feeds, 0), Filled(Feeds, 0.25));
        return new(lp, Of(count, _ => Costs(draws.Drift(prices, 0.03))));
    }

    /// <summary>Data envelopment analysis: the efficiency of one unit after another, so that a column and the sides jump.</summary>
    public static LpWorkload Dea(int count, Draws draws)
    {
        const int Units = 300, Inputs = 4, Measures = 7;
        double[] sizes = draws.Drift(Filled(Units, 1), 0.7);
        double[][] data = Of(Measures, _ => Scale(draws.Drift([.. sizes], 0.3), Math.Pow(10, draws.Integer(0, 4))));
        SparseLp lp = Gather(
            [.. Of<double[]>(Measures, i => [i < Inputs ? -data[i][0] : 0, .. data[i]]), [0, .. Filled(Units, 1)]],
            [1, .. Filled(Units, 0)],
            [.. Of(Measures, i => i < Inputs ? -Infinity : data[i][0]), 1],
            [.. Of(Measures, i => i < Inputs ? 0 : Infinity), 1],
            [-Infinity, .. Filled(Units, 0)],
            Filled(Units + 1, Infinity));
        Change Measure(int i, int unit) => i < Inputs ? Change.Entry(i, 0, -data[i][unit]) : Change.RowLower(i, data[i][unit]);
        return new(lp, Of(count, k => Of(Measures, i => Measure(i, (k + 1) % Units))));
    }

    /// <summary>The farthest point of a polytope in a direction that turns slowly.</summary>
    public static LpWorkload Support(int count, Draws draws)
    {
        SparseLp lp = Polytope(draws);
        double[] direction = Normalize([.. lp.Cost]);
        return new(lp, Of(count, _ => Costs(direction = Tilted(direction, 0.05, draws))));
    }

    /// <summary>Cutting planes: each scenario switches on one more row, a little nearer to the centre of a polytope.</summary>
    public static LpWorkload Cuts(int count, Draws draws)
    {
        const double SwitchedOff = -1000;
        SparseLp polytope = Polytope(draws);
        int m = polytope.Rows;
        double[] outward = Normalize([.. polytope.Cost]);
        var lp = SparseLp.Of(
            [.. Of(m, polytope.Row), .. Of(count, _ => Tilted(outward, 0.7, draws).Index())],
            polytope.Cost, [.. polytope.RowLower, .. Filled(count, SwitchedOff)], Filled(m + count, Infinity), polytope.Lower, polytope.Upper);
        return new(lp, Of(count, k => Of(k + 1, i => Change.RowLower(m + i, ((double)i / count) - 3))));
    }

    /// <summary>Predictive control with the states eliminated: the least sum of each period's worst error, from a state that drifts.</summary>
    public static LpWorkload Control(int count, Draws draws)
    {
        const int Horizon = 15, States = 4, Inputs = 2, Moves = Horizon * Inputs;
        double[][] dynamics = ConeFamilies.Rotate(Of(States, i => Of(States, j => i == j ? 0.97 : 0)), draws);
        double[][] gain = Of(States, _ => Scale(draws.Gaussians(Inputs), 0.3));

        // Row i says how state i of the present period depends on the moves and, after them, on the first state.
        double[][] response = Of(States, i => Of(Moves + States, j => j == Moves + i ? 1.0 : 0));
        List<double[]> rows = [], sides = [];
        for (int t = 0; t < Horizon; t++)
        {
            response = Of(States, i => Combine(response, k => dynamics[i][k]));
            for (int i = 0; i < States; i++)
            {
                gain[i].CopyTo(response[i], t * Inputs);
                foreach (int sign in (int[])[1, -1])
                {
                    rows.Add([.. Scale(response[i][..Moves], sign), .. Of(Horizon, period => period == t ? 1.0 : 0)]);
                    sides.Add(Scale(response[i][Moves..], -sign));
                }
            }
        }

        double[] state = Scale(draws.Gaussians(States), 3);
        SparseLp lp = Gather(
            [.. rows], [.. Filled(Moves, 0), .. Filled(Horizon, 1)], Of(rows.Count, i => Dot(sides[i], state)), Filled(rows.Count, Infinity),
            [.. Filled(Moves, -1), .. Filled(Horizon, 0)], [.. Filled(Moves, 1), .. Filled(Horizon, Infinity)]);
        return new(lp, Of(count, _ =>
        {
            AddMultiple(state, 0.15, draws.Gaussians(States));
            return Of(rows.Count, i => Change.RowLower(i, Dot(sides[i], state)));
        }));
    }

    /// <summary>A zero-sum game in which three payoffs change each round.</summary>
    public static LpWorkload Game(int count, Draws draws)
    {
        const int Strategies = 40, Changed = 3;
        SparseLp lp = Gather(
            [.. Of<double[]>(Strategies, _ => [.. draws.Gaussians(Strategies), -1]), [.. Filled(Strategies, 1), 0]],
            [.. Filled(Strategies, 0), 1], [.. Filled(Strategies, 0), 1], [.. Filled(Strategies, Infinity), 1],
            [.. Filled(Strategies, 0), -Infinity], Filled(Strategies + 1, Infinity));
        IEnumerable<int> Some() => Enumerable.Range(0, Strategies).OrderBy(_ => draws.Uniform()).Take(Changed);
        return new(lp with { Maximize = true }, Of(count, _ => Some().Zip(Some(), (i, j) => Change.Entry(i, j, draws.Gaussian())).ToArray()));
    }

    public static Change[] Costs(double[] costs) => Of(costs.Length, j => Change.Cost(j, costs[j]));

    private static SparseLp Polytope(Draws draws) => SparseLp.Copy(LpFamilies.Polytope(256, 32, draws).Program);

    private static double[] Tilted(double[] direction, double tilt, Draws draws)
    {
        double[] tilted = [.. direction];
        AddMultiple(tilted, tilt, draws.Direction(direction.Length));
        return Normalize(tilted);
    }

    private static SparseLp Gather(double[][] rows, double[] cost, double[] rowLower, double[] rowUpper, double[] lower, double[] upper) =>
        SparseLp.Of(rows.Select(row => row.Index()), cost, rowLower, rowUpper, lower, upper);
}
