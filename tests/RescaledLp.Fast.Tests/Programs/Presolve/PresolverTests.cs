using RescaledLp.Fast.Families;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Programs.Presolve;

namespace RescaledLp.Fast.Tests.Programs.Presolve;

public class PresolverTests
{
    private const double Infinity = double.PositiveInfinity;
    private const int Count = 400;

    /// <summary>Small programs of every status, each with its solve without presolve.</summary>
    private static readonly (SparseLp Lp, TextbookSimplex Plain)[] Cases =
        [.. Enumerable.Range(0, Count).Select(seed => Reducible(new Random(seed))).Select(lp => (lp, new TextbookSimplex(lp)))];

    public static TheoryData<string> Rules => [.. Enum.GetNames<PresolveRules>().Except([nameof(PresolveRules.None)])];

    [Theory]
    [MemberData(nameof(Rules))]
    public void A_rule_keeps_the_answer_and_its_postsolved_basis_needs_no_pivot(string rule)
    {
        int reduced = Cases.Count(known => AssertAgrees(known.Lp, known.Plain, Enum.Parse<PresolveRules>(rule)));
        Assert.InRange(reduced, 5, Cases.Length);
    }

    [Fact]
    public void Any_choice_of_rules_keeps_the_answer()
    {
        var random = new Random(1);
        Assert.All(Cases, known => AssertAgrees(known.Lp, known.Plain, (PresolveRules)(random.Next() | random.Next()) & PresolveRules.All));
    }

    [Fact]
    public void Any_basis_of_the_reduced_program_gives_a_basis_without_its_values()
    {
        foreach ((SparseLp lp, TextbookSimplex plain) in Cases)
        {
            if (Reduce(lp, PresolveRules.All) is Presolver presolver)
            {
                SparseLp reduced = SparseLp.Copy(presolver.Reduced);
                BasisStatus[] start = new TextbookSimplex(reduced with { Cost = new double[reduced.Columns] }).Basis, full = new BasisStatus[lp.Rows + lp.Columns];
                presolver.Postsolve(start.AsSpan(..reduced.Rows), start.AsSpan(reduced.Rows..), [], [], full.AsSpan(..lp.Rows), full.AsSpan(lp.Rows..));
                Assert.Equal(plain.Status, new TextbookSimplex(lp, full).Status);
            }
        }
    }

    [Fact]
    public void A_reused_presolver_allocates_nothing_and_leaves_what_a_new_one_does()
    {
        var (presolver, budget) = (new Presolver(20, 20, 400), new Budget());
        BasisStatus[] basis = new BasisStatus[20], rows = new BasisStatus[20], columns = new BasisStatus[20];
        foreach ((SparseLp lp, _) in Cases)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            if (presolver.Reduce(lp.Program, budget))
            {
                presolver.Postsolve(basis, basis, [], [], rows, columns);
                Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
                Assert.Equal(Reduce(lp, PresolveRules.All)!.Reduced.Matrix.Values, presolver.Reduced.Matrix.Values);
            }
        }
    }

    [Theory]
    [InlineData(1, 0, 1, 2)]
    [InlineData(1e20, Infinity, 1, 2)]
    [InlineData(1e19, 1e19, 1e10, 2)]
    [InlineData(1e10, 1e10, 1e300, 2)]
    public void Crossed_bounds_and_sides_that_overflow_are_not_reduced(double lower, double upper, double entry, double side)
    {
        SparseLp lp = SparseLp.Of([[(0, entry), (1, 1), (2, 2)]], [1, 1, -1], [-side], [side], [lower, -Infinity, 0], [upper, Infinity, 1]);
        Assert.Null(Reduce(lp, PresolveRules.FixedColumns));
    }

    [Fact]
    public void Nothing_is_reduced_after_the_deadline()
    {
        var budget = new Budget();
        budget.Start(new SolveLimits { TimeLimit = TimeSpan.Zero }, 1);
        SparseLp lp = SparseLp.Of([[(0, 1)]], [1], [1], [2], [0], [5]);
        Assert.NotNull(Reduce(lp, PresolveRules.All));
        Assert.False(new Presolver(1, 1, 1).Reduce(lp.Program, budget));
    }

    [Fact]
    public void A_long_chain_of_equalities_under_a_dense_row_collapses_within_the_work_limit()
    {
        const int N = 5000;
        IEnumerable<(int, double)>[] rows =
            [.. Enumerable.Range(1, N - 1).Select(j => new[] { (j - 1, 1.0), (j, -1.0) }), Enumerable.Range(0, N).Select(j => (j, 1.0))];
        SparseLp lp = SparseLp.Of(rows, [.. Enumerable.Repeat(1.0, N)], [.. new double[N - 1], N], [.. new double[N - 1], Infinity], new double[N], [.. Enumerable.Repeat(9.0, N)]);
        LinearProgram reduced = Reduce(lp, PresolveRules.All)!.Reduced;
        Assert.Equal((0, 0, N), (reduced.Matrix.Rows, reduced.Matrix.Columns, reduced.Offset));
    }

    private static Presolver? Reduce(SparseLp lp, PresolveRules rules)
    {
        var presolver = new Presolver(lp.Rows, lp.Columns, lp.Values.Length) { Rules = rules };
        return presolver.Reduce(lp.Program, new Budget()) ? presolver : null;
    }

    /// <summary>Returns whether the rules removed anything.</summary>
    private static bool AssertAgrees(SparseLp lp, TextbookSimplex plain, PresolveRules rules)
    {
        if (Reduce(lp, rules) is not Presolver presolver)
        {
            return false;
        }

        SparseLp reduced = SparseLp.Copy(presolver.Reduced);
        var inner = new TextbookSimplex(reduced);
        BasisStatus[] full = new BasisStatus[lp.Rows + lp.Columns];
        int m = reduced.Rows;
        presolver.Postsolve(inner.Basis.AsSpan(..m), inner.Basis.AsSpan(m..), inner.Values.AsSpan(m..), inner.Duals, full.AsSpan(..lp.Rows), full.AsSpan(lp.Rows..));
        var outer = new TextbookSimplex(lp, full);
        Assert.Equal((plain.Status, plain.Status), (inner.Status, outer.Status));
        if (plain.Status == LpStatus.Optimal)
        {
            Assert.Equal(plain.Objective, inner.Objective, 1e-8);
            Assert.Equal(0, outer.Pivots);
            double[] expected = [.. outer.Values[lp.Rows..], .. outer.Duals], postsolved = [.. presolver.X, .. presolver.Duals];
            Assert.Equal(expected, postsolved, (a, b) => Math.Abs(a - b) <= 1e-8);
        }

        return true;
    }

    /// <summary>A planted program, with copies of some of its rows and columns, and perhaps a row that forces two columns.</summary>
    private static SparseLp Reducible(Random random)
    {
        DenseLp lp = RandomLps.Planted(random, 8).Lp;
        (int Source, double Factor)[] WithCopies(int count) =>
            [.. Enumerable.Range(0, count).Select(k => (k, 1.0)), .. Enumerable.Range(0, random.Next(3)).Select(_ => (random.Next(count), random.Next(2) == 0 ? -2.0 : 1))];
        var (rows, columns) = (WithCopies(lp.Rows), WithCopies(lp.Columns));
        List<IEnumerable<(int, double)>> entries = [.. rows.Select(i => columns.Select((j, k) => (k, lp.Matrix[i.Source, j.Source] * i.Factor * j.Factor)))];
        List<double> rowLower = [.. rows.Select((i, k) => (i.Factor * (i.Factor > 0 ? lp.RowLower : lp.RowUpper)[i.Source]) - (k < lp.Rows ? 0 : random.Next(2)))];
        List<double> rowUpper = [.. rows.Select((i, k) => (i.Factor * (i.Factor > 0 ? lp.RowUpper : lp.RowLower)[i.Source]) + (k < lp.Rows ? 0 : random.Next(2)))];
        if (random.Next(3) == 0)
        {
            int i = random.Next(lp.Rows);
            (rowLower[i], rowUpper[i]) = (rowLower[i] - 1, rowUpper[i] + 1);
        }

        double[] lower = [.. columns.Select((j, k) => k < lp.Columns ? lp.Lower[k] : -random.Next(2))];
        double[] upper = [.. columns.Select((j, k) => k < lp.Columns ? lp.Upper[k] : random.Next(2) == 0 ? 2 : Infinity)];
        if (random.Next(4) == 0 && lower.Length > 1 && double.IsFinite(upper[0] - lower[^1]))
        {
            entries.Add([(0, 1), (lower.Length - 1, -2)]);
            rowLower.Add(upper[0] - (2 * lower[^1]));
            rowUpper.Add(Infinity);
        }

        double[] cost = [.. columns.Select((j, k) => (j.Factor * lp.Cost[j.Source]) + (k < lp.Columns ? 0 : random.Next(-1, 2)))];
        return SparseLp.Of(entries, cost, [.. rowLower], [.. rowUpper], lower, upper) with { Maximize = lp.Maximize, Offset = lp.Offset };
    }
}
