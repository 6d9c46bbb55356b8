using Row = (int Column, double Value)[];

namespace RescaledLp.Fast.Families;

/// <summary>Seeded sparse cones Ax &gt; 0 whose verdict is known. They are meant for n ≥ 20 and m of a few times n.</summary>
public static class SparseConeFamilies
{
    private const int Words = 30, Contradictions = 10, Cycle = 20, Band = 5;
    private const double BandedMargin = 1e-4;

    public static IReadOnlyList<string> Names { get; } = ["text", "mislabelled", "ranking", "upset", "banded"];

    public static bool IsFeasible(string name) => Names.Contains(name) ? name is not ("mislabelled" or "upset") : throw Unknown(name);

    public static SparseRows Make(string name, int m, int n, int seed)
    {
        var draws = new Draws(name, m, n, seed);
        Row[] rows = name switch
        {
            "text" => Text(m, n, draws),
            "mislabelled" => Mislabelled(m, n, draws),
            "ranking" => Ranking(m, n, draws),
            "upset" => Upset(m, n, draws),
            "banded" => Banded(m, n, BandedMargin, draws),
            _ => throw Unknown(name),
        };
        return SparseRows.Of(rows, n);
    }

    /// <summary>Each row has five neighbouring columns, and a margin between <paramref name="rho"/> and 1.</summary>
    public static SparseRows Banded(int m, int n, int seed, double rho) => SparseRows.Of(Banded(m, n, rho, new Draws("banded", m, n, seed)), n);

    private static Row[] Banded(int m, int n, double rho, Draws draws)
    {
        double[] truth = Rows.Of(n, _ => ((2 * draws.Integer(0, 1)) - 1) * (0.5 + draws.Uniform()));
        return Rows.Of<Row>(m, _ =>
        {
            int first = draws.Integer(0, n - Band);
            Row row = Rows.Of(Band, k => (first + k, draws.Gaussian()));
            double shift = (Math.Pow(rho, draws.Uniform()) - Dot(row, truth)) / row.Sum(entry => truth[entry.Column] * truth[entry.Column]);
            return [.. row.Select(entry => (entry.Column, entry.Value + (shift * truth[entry.Column])))];
        });
    }

    /// <summary>Documents whose words have Zipf's frequencies, labelled by a hidden hyperplane.</summary>
    private static Row[] Text(int m, int n, Draws draws)
    {
        double total = 0;
        double[] cumulative = Rows.Of(n, j => total += 1.0 / (j + 1)), truth = draws.Gaussians(n);
        int Word() => Array.BinarySearch(cumulative, total * draws.Uniform()) is var place && place < 0 ? ~place : place;
        return Rows.Of(m, _ => Signed([.. Rows.Of(Words, _ => Word()).Distinct().Select(j => (j, 0.2 + (Math.Log(j + 2) * draws.Uniform())))], truth));
    }

    /// <summary>Text with one label in ten flipped, and a few documents that appear with both labels.</summary>
    private static Row[] Mislabelled(int m, int n, Draws draws)
    {
        Row[] rows = [.. Text(m - Contradictions, n, draws).Select((row, i) => i % 10 == 0 ? Negated(row) : row)];
        return [.. rows, .. Distinct(Contradictions, rows.Length, draws).Select(i => Negated(rows[i]))];
    }

    /// <summary>Scores that agree with comparisons between two items.</summary>
    private static Row[] Ranking(int m, int n, Draws draws)
    {
        double[] truth = Rows.Of(n, _ => draws.Uniform());
        return Rows.Of(m, _ => Signed([.. Distinct(2, n, draws).Zip([1.0, -1.0])], truth));
    }

    /// <summary>A ranking with one cycle of comparisons, so that it is empty, but only there.</summary>
    private static Row[] Upset(int m, int n, Draws draws)
    {
        int[] cycle = Distinct(Cycle, n, draws);
        return [.. Ranking(m - Cycle, n, draws), .. Rows.Of<Row>(Cycle, k => [(cycle[k], 1), (cycle[(k + 1) % Cycle], -1)])];
    }

    private static int[] Distinct(int count, int below, Draws draws) =>
        [.. Enumerable.Range(0, int.MaxValue).Select(_ => draws.Integer(0, below - 1)).Distinct().Take(count)];

    private static double Dot(Row row, double[] x) => row.Sum(entry => entry.Value * x[entry.Column]);

    private static Row Signed(Row row, double[] truth) => Dot(row, truth) > 0 ? row : Negated(row);

    private static Row Negated(Row row) => [.. row.Select(entry => (entry.Column, -entry.Value))];

    private static ArgumentException Unknown(string name) => new($"There is no sparse cone family '{name}'.", nameof(name));
}
