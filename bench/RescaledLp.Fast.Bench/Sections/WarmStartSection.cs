using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Bench;

/// <summary>A cutting-plane loop, which solves a few rows of a cone, appends those that the answer violates most, and solves again.</summary>
internal static class WarmStartSection
{
    private const int CutsPerRound = 8;

    private static readonly string[] Families = ["separable", "needle", "graded"];

    public static void Measure(SuiteRun run)
    {
        var table = new Table("Size", "Family", "Solves", "Cold steps", "Warm steps", "Steps saved", "Cold", "Warm");
        foreach (Shape shape in run.Meter.Sizes(Shape.Standard).Skip(1))
        {
            foreach (string family in Families)
            {
                var solver = new ConeSolver(shape.M, shape.N);
                var (rows, rounds) = Cut(solver, ConeFamilies.Make(family, shape.M, shape.N, Shape.Seed));
                var x = new double[shape.N];
                int Replay(ConeWarmStart? start)
                {
                    start?.Clear();
                    return rounds.Sum(count => solver.Solve(new MatrixView(rows, count, shape.N), x, [], start: start).Steps);
                }

                var warmStart = new ConeWarmStart(shape.M, shape.N);
                (int cold, int warm) = (Replay(null), Replay(warmStart));
                table.Add(
                    $"{shape}", family, $"{rounds.Count}", $"{cold}", $"{warm}", Figures.Percent(1 - ((double)warm / cold)),
                    Figures.Time(run.Meter.Time(() => Replay(null)).Seconds), Figures.Time(run.Meter.Time(() => Replay(warmStart)).Seconds));
            }
        }

        string method = $"The loop starts from n rows of a cone and appends the {CutsPerRound} most violated ones after each solve, until none "
            + "is violated. The same sequence of problems is then solved cold and warm. Steps and times are totals over the sequence.";
        run.Report.Add("warm-starts", method, table);
    }

    /// <summary>Runs the loop once. Gives the rows in the order they were added, and how many of them each solve had.</summary>
    private static (double[] Rows, List<int> Rounds) Cut(ConeSolver solver, double[,] cone)
    {
        (int m, int n) = (cone.GetLength(0), cone.GetLength(1));
        (double[] rows, double[] x, double[] slack) = (new double[m * n], new double[n], new double[m]);
        List<int> rounds = [];
        HashSet<int> taken = [];
        for (int[] cuts = [.. Enumerable.Range(0, n)]; cuts.Length > 0;)
        {
            foreach (int cut in cuts)
            {
                new MatrixView(cone).Row(cut).CopyTo(rows.AsSpan(taken.Count * n));
                taken.Add(cut);
            }

            rounds.Add(taken.Count);
            if (solver.Solve(new MatrixView(rows, taken.Count, n), x, []).Status != ConeStatus.Feasible)
            {
                throw new InvalidOperationException($"The solver found no point in {taken.Count} rows of a feasible cone.");
            }

            NaiveKernels.Times(cone, x, slack);
            cuts = [.. Enumerable.Range(0, m).Where(i => slack[i] <= 0 && !taken.Contains(i)).OrderBy(i => slack[i]).Take(CutsPerRound)];
        }

        return (rows, rounds);
    }
}
