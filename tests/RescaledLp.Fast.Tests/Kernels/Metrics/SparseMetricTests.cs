using RescaledLp.Fast.Families;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Lanes;
using RescaledLp.Fast.Kernels.Metrics;
using RescaledLp.Fast.Kernels.Sparse;
using RescaledLp.Fast.Kernels.Sparse.Supernodal;
using static RescaledLp.Fast.Tests.Kernels.AtEveryWidthAttribute;

namespace RescaledLp.Fast.Tests.Kernels.Metrics;

public sealed class SparseMetricTests : KernelFixture
{
    private const double Any = double.PositiveInfinity;

    private readonly Random random = new(2);

    [Theory]
    [AtEveryWidth]
    public void One_metric_solves_every_pattern_as_a_backward_stable_factor_would(int bits) =>
        Pick(bits, Solves<Lanes128>, Solves<Lanes256>, Solves<Lanes512>)();

    [Fact]
    public void The_count_of_entries_is_that_of_a_naive_elimination_in_the_same_order()
    {
        SymbolicFactor<Lanes128> symbolic = new(new Budget());
        foreach (SparseMatrix matrix in Patterns())
        {
            Assert.Equal(Analysis.Ready, symbolic.Analyze(matrix, Any, Any));
            int n = matrix.Columns;
            int[] order = symbolic.Rows.Order.Span.ToArray();
            Assert.Equal(Enumerable.Range(0, n), order.Order());
            HashSet<int>[] later = [.. order.Select((_, j) => new HashSet<int> { j })];
            foreach (int[] row in RowsOf(matrix).Where(row => row.Length < symbolic.LongRows.Length))
            {
                int[] places = [.. row.Select(column => Array.IndexOf(order, column))];
                Array.ForEach(places, j => later[j].UnionWith(places.Where(k => k > j)));
            }

            for (int j = 0; j < n; j++)
            {
                foreach (int k in later[j].Where(k => k > j).Order().Take(1))
                {
                    later[k].UnionWith(later[j].Where(other => other > k));
                }
            }

            Assert.Equal(later.Sum(set => set.Count) + (2 * n * symbolic.LongRows.Count), symbolic.Cost.Entries);
        }
    }

    [Fact]
    public void A_tree_gets_no_fill_and_a_grid_far_less_than_its_band()
    {
        const int Nodes = 3000, Side = 60;
        Assert.Equal((2 * Nodes) - 1, CostOf(Build(Nodes, Enumerable.Range(1, Nodes - 1).Select(j => new[] { j, random.Next(j) }))).Entries);
        Assert.InRange(CostOf(Grid(Side)).Entries, 0, Side * Side * Side / 3);
    }

    [Fact]
    public void A_few_full_rows_and_columns_do_not_fill_the_factor()
    {
        const int N = 4000, Full = 5;
        Assert.InRange(CostOf(Build(N, [.. Band(N, 2), .. Scattered(Full, N, N)])).Entries, 0, (2 + (2 * Full)) * N);
        Assert.InRange(CostOf(Build(N + Full, Band(N, 2).Select(row => (int[])[.. row, .. Enumerable.Range(N, Full)]))).Entries, 0, (3 + Full) * N);
    }

    [Fact]
    public void Long_rows_may_carry_what_the_others_leave_singular()
    {
        // Differences along a chain miss its mean, and the last column is in the long rows alone.
        const int N = 400;
        SparseMatrix matrix = Build(N, [.. Band(N - 1, 2), .. Scattered(3, N, N)]);
        for (int k = 0; k < 2 * (N - 2); k++)
        {
            matrix.Values[k] = k % 2 == 0 ? 1 : -1;
        }

        SparseMetric<Lanes128> metric = Analyzed(matrix);
        Assert.InRange(metric.Cost.Entries, 0, 8 * N);
        Assert.InRange(BackwardError(metric, matrix, [.. Enumerable.Repeat(1.0, matrix.Rows)], new double[N]), 0, SumError(N, 1));
    }

    [Fact]
    public void Dependent_columns_and_weights_far_apart_still_give_a_small_residual()
    {
        const int N = 150;
        SparseMatrix matrix = Build(N, Scattered(N - 30, N, 5));
        double[] weights = [.. Draw(matrix.Rows).Select(value => Math.Pow(1e10, value))];
        Assert.InRange(BackwardError(Analyzed(matrix), matrix, weights, [.. Enumerable.Repeat(1e-30, N)]), 0, 1e-9);
    }

    [Fact]
    public void A_factor_past_a_cap_is_refused_before_it_is_allocated()
    {
        SparseMatrix matrix = Build(4000, Scattered(12000, 4000, 3));
        FactorCost cost = CostOf(matrix);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Equal(Analysis.TooLarge, new SparseMetric<Lanes128>(new Budget(), cost.Bytes - 1).Analyze(matrix, Any));
        Assert.Equal(Analysis.TooLarge, new SparseMetric<Lanes128>(new Budget(), cost.Bytes / 100).Analyze(matrix, Any));
        SparseMetric<Lanes128> exact = new(new Budget(), cost.Bytes);
        Assert.Equal(Analysis.TooMuchWork, exact.Analyze(matrix, cost.UpdateWork / 100));
        Assert.Equal(Analysis.TooMuchWork, exact.Analyze(matrix, 0.99 * cost.UpdateWork));
        Assert.Equal(Analysis.Ready, exact.Analyze(matrix, cost.UpdateWork));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, cost.Bytes / 2);
    }

    [Fact]
    public void A_metric_that_has_seen_its_largest_problem_allocates_nothing_and_repeats_its_bits()
    {
        SparseMatrix[] matrices = [Grid(12), Build(300, [.. Band(300, 3), .. Scattered(2, 300, 300)]), Grid(5)];
        SparseMetric<Lanes128> metric = new(new Budget(), long.MaxValue);
        Block<Lanes128> ones = Pack<Lanes128>([.. Enumerable.Repeat(1.0, 400)]), y = Vector<Lanes128>(400);
        double SolveAll()
        {
            Vectors<Lanes128>.Fill(y, 1);
            foreach (SparseMatrix matrix in matrices)
            {
                Assert.True(metric.Analyze(matrix, Any) == Analysis.Ready && metric.TryUpdate(ones, ones));
                metric.Solve(y);
            }

            return Vectors<Lanes128>.Sum(y);
        }

        (double first, long before) = (SolveAll(), GC.GetAllocatedBytesForCurrentThread());
        (double second, long after) = (SolveAll(), GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal((first, before), (second, after));
    }

    [Fact]
    public void Cancellation_and_weights_that_are_not_finite_are_reported()
    {
        SparseMatrix matrix = Build(300, [.. Band(300, 3), .. Scattered(2, 300, 300)]);
        Budget budget = new();
        SparseMetric<Lanes128> metric = new(budget, long.MaxValue);
        Block<Lanes128> ones = Pack<Lanes128>([.. Enumerable.Repeat(1.0, 300)]);
        Assert.Equal(Analysis.Ready, metric.Analyze(matrix, Any));
        foreach ((int row, double weight) in new[] { (7, double.NaN), (7, Any), (matrix.Rows - 1, double.NaN), (matrix.Rows - 1, Any) })
        {
            Assert.False(metric.TryUpdate(Pack<Lanes128>([.. Enumerable.Range(0, matrix.Rows).Select(i => i == row ? weight : 1)]), ones));
        }

        Assert.True(metric.TryUpdate(ones, ones));
        budget.Start(new SolveLimits { Cancellation = new(true) }, 1);
        Assert.False(metric.TryUpdate(ones, ones));
        Assert.Equal(Analysis.Interrupted, metric.Analyze(matrix, Any));
    }

    private static IEnumerable<int[]> RowsOf(SparseMatrix matrix) => Enumerable.Range(0, matrix.Rows).Select(i => matrix.Indices[matrix.Starts[i]..matrix.Starts[i + 1]]);

    private static IEnumerable<int[]> Band(int n, int width) => Enumerable.Range(0, n - width + 1).Select(j => Enumerable.Range(j, width).ToArray());

    private static FactorCost CostOf(SparseMatrix matrix) => Analyzed(matrix).Cost;

    private static SparseMetric<Lanes128> Analyzed(SparseMatrix matrix)
    {
        SparseMetric<Lanes128> metric = new(new Budget(), long.MaxValue);
        Assert.Equal(Analysis.Ready, metric.Analyze(matrix, Any));
        return metric;
    }

    private static double[,] Form(SparseMatrix matrix, double[] weights, double[] diagonal)
    {
        var sum = new double[matrix.Columns, matrix.Columns];
        for (int i = 0; i < matrix.Rows; i++)
        {
            for (int k = matrix.Starts[i]; k < matrix.Starts[i + 1]; k++)
            {
                for (int l = matrix.Starts[i]; l < matrix.Starts[i + 1]; l++)
                {
                    sum[matrix.Indices[k], matrix.Indices[l]] += weights[i] * matrix.Values[k] * matrix.Values[l];
                }
            }
        }

        for (int j = 0; j < matrix.Columns; j++)
        {
            sum[j, j] += diagonal[j];
        }

        return sum;
    }

    private IEnumerable<int[]> Scattered(int m, int n, int length) => Enumerable.Range(0, m).Select(_ =>
    {
        HashSet<int> columns = [];
        while (columns.Count < Math.Min(n, length))
        {
            columns.Add(random.Next(n));
        }

        return columns.ToArray();
    });

    private SparseMatrix Grid(int side) => Build(side * side, Enumerable.Range(0, side * side)
        .SelectMany(j => new int[][] { j % side > 0 ? [j, j - 1] : [], j >= side ? [j - side, j] : [] }));

    private SparseMatrix Build(int n, IEnumerable<int[]> pattern)
    {
        SparseRows rows = SparseRows.Of(pattern.Select(row => row.Zip(Draw(row.Length))), n);
        SparseMatrix matrix = new(rows.Count, rows.Values.Length);
        matrix.Load(rows.View);
        return matrix;
    }

    /// <summary>Empty, tiny, banded, filling and full patterns, twin columns, and long rows and columns.</summary>
    private IEnumerable<SparseMatrix> Patterns() =>
    [
        Build(0, []), Build(3, []), Build(5, [[], [2], [4, 0], [0, 4]]), Grid(13), Build(90, Band(90, 7)),
        .. Orders.Select(n => Build(n, Scattered(n, n, 3))), .. Orders.Select(n => Build(n, Scattered(2, n, n))),
        Build(230, Scattered(700, 230, 4)), Build(200, Scattered(60, 100, 5).Select(row => (int[])[.. row, .. row.Select(j => j + 100)])),
        Build(260, [.. Band(260, 2), .. Scattered(11, 260, 240)]), Build(200, [.. Scattered(400, 200, 3), .. Scattered(9, 200, 40)]),
        Build(101, Scattered(300, 100, 2).Select(row => (int[])[100, .. row])),
    ];

    private void Solves<V>()
        where V : unmanaged, ILanes<V>
    {
        SparseMetric<V> metric = new(new Budget(), long.MaxValue);
        foreach (SparseMatrix matrix in Patterns())
        {
            Assert.Equal(Analysis.Ready, metric.Analyze(matrix, Any));
            int n = matrix.Columns;
            foreach (double leastWeight in new[] { 0.5, 0 })
            {
                double[] weights = [.. Draw(matrix.Rows).Select(value => Math.Max(leastWeight, value))], diagonal = [.. Draw(n).Select(value => 2 + value)];
                Assert.InRange(BackwardError(metric, matrix, weights, diagonal), 0, SumError(n + 8, 1));
                var factor = new double[n, n];
                NaiveKernels.Cholesky(Form(matrix, weights, diagonal), factor);
                AssertClose(Enumerable.Range(0, n).Sum(j => 2 * Math.Log(factor[j, j])), metric.LogDeterminant(), SumError(n + 8, 10 * n));
            }
        }
    }

    /// <summary>The largest residual of a solve, as a share of what changing each Hᵢⱼ by √(HᵢᵢHⱼⱼ) could explain.</summary>
    private double BackwardError<V>(SparseMetric<V> metric, SparseMatrix matrix, double[] weights, double[] diagonal)
        where V : unmanaged, ILanes<V>
    {
        int[] columns = [.. Enumerable.Range(0, matrix.Columns)];
        double[,] formed = Form(matrix, weights, diagonal);
        double[] truth = Draw(columns.Length), y = [.. columns.Select(i => columns.Sum(j => formed[i, j] * truth[j]))];
        Block<V> x = Pack<V>(y);
        Assert.True(metric.TryUpdate(Pack<V>(weights), Pack<V>(diagonal)));
        metric.Solve(x);
        double size = columns.Sum(j => Math.Sqrt(formed[j, j]) * Math.Abs(truth[j]));
        return columns.Aggregate(0.0, (worst, i) => Math.Max(worst, Math.Abs(y[i] - columns.Sum(j => formed[i, j] * x[j])) / (Math.Sqrt(formed[i, i]) * size)));
    }
}
