using FsCheck;
using FsCheck.Xunit;
using RescaledLp.Fast.Families;
using RescaledLp.Fast.Tests.Programs;

namespace RescaledLp.Fast.Tests;

/// <summary>Long random runs of edits, made both to a model and to plain lists from which each step's program is solved cold.</summary>
[Properties(Replay = "20170104,1", MaxTest = 12, QuietOnSuccess = true)]
public class EditSequenceTests
{
    private const int Edits = 250;

    [Property]
    public void A_small_model_agrees_with_a_cold_solve_after_every_edit(DoNotSize<int> seed) => Run(new Twins(seed.Item, size: 6, density: 0.6));

    [Property(MaxTest = 2)]
    public void A_model_that_is_solved_as_sparse_agrees_with_a_cold_solve_after_every_edit(DoNotSize<int> seed)
    {
        var twins = new Twins(seed.Item, size: 75, density: 0.04);
        Assert.True(twins.Model.AsProgram().Matrix.IsSparse);
        Run(twins, Edits / 3);
    }

    [Fact]
    public void The_edits_pass_through_every_status() =>
        Assert.Equal([LpStatus.Optimal, LpStatus.Infeasible, LpStatus.Unbounded], Run(new Twins(seed: 1, size: 6, density: 0.6)).Distinct().Order());

    private static List<LpStatus> Run(Twins twins, int edits = Edits)
    {
        List<LpStatus> statuses = [];
        Action checkEarlier = () => { };
        for (int step = 0; step < edits; step++)
        {
            twins.Edit();

            // A solution is first read after the next edit, which must not reach it.
            checkEarlier();
            DenseLp lp = twins.Program();
            Assert.Equal(ModelText.Describe(lp.Program), ModelText.Describe(step % 2 == 0 ? twins.Model.ToSparseProgram() : twins.Model.AsProgram()));
            if (step % 17 == 0)
            {
                Assert.Equal(LpStatus.StepLimit, twins.Model.Solve(limits: new() { MaxSteps = 0 }).Status is var status && twins.HasCrossedLimits ? LpStatus.StepLimit : status);
            }

            ModelSolution warm = twins.Model.Solve(step % 29 == 0 ? new() { Method = LpMethod.PrimalDual } : null);
            (Constraint[] rows, Variable[] columns) = ([.. twins.Model.Constraints], [.. twins.Model.Variables]);
            checkEarlier = () => Check(lp, warm, rows, columns);
            statuses.Add(warm.Status);
            twins.WantsRelief = warm.Status == LpStatus.Infeasible;
        }

        checkEarlier();
        return statuses;
    }

    private static void Check(DenseLp lp, ModelSolution warm, Constraint[] rows, Variable[] columns)
    {
        LpSolution cold = Lp.Solve(lp.Program);
        Assert.Null(LpProofs.Fault(lp, cold));
        Assert.Equal(cold.Status, warm.Status);
        if (warm.Status == LpStatus.Optimal)
        {
            // Each is within the tolerance of the optimum.
            Assert.Equal(cold.Objective, warm.Objective, 2e-7);
            Assert.Equal(warm.Objective, lp.Offset + columns.Select((column, j) => lp.Cost[j] * warm.Value(column)).Sum(), 2e-7);
        }
        else if (warm.Status == LpStatus.Infeasible)
        {
            double[] Kept(double[] sides, double none) => [.. sides.Select((side, i) => warm.Conflicts.Contains(rows[i]) ? side : none)];
            DenseLp conflict = lp with { RowLower = Kept(lp.RowLower, double.NegativeInfinity), RowUpper = Kept(lp.RowUpper, double.PositiveInfinity) };
            Assert.Equal(LpStatus.Infeasible, Lp.Solve(conflict.Program).Status);
        }
    }

    /// <summary>A model, and the same numbers in a dictionary. They are small integers, so that ties and degenerate vertices abound.</summary>
    private sealed class Twins
    {
        private const double Infinity = double.PositiveInfinity;

        private readonly Random random;
        private readonly int size;
        private readonly double density;
        private readonly List<Constraint> rows = [];
        private readonly List<Variable> columns = [];
        private readonly Dictionary<(Constraint?, Variable), double> entries = [];
        private readonly Dictionary<object, (double Lower, double Upper)> limits = [];
        private bool maximize;
        private double offset;

        public Twins(int seed, int size, double density)
        {
            (random, this.size, this.density) = (new(seed), size, density);
            for (int k = 0; k < size; k++)
            {
                AddColumn();
                AddRow();
            }
        }

        public LinearModel Model { get; } = new();

        /// <summary>Random edits seldom end a conflict, so while there is one, limits are put around zero.</summary>
        public bool WantsRelief { get; set; }

        public bool HasCrossedLimits => limits.Values.Any(each => each.Lower > each.Upper);

        public DenseLp Program()
        {
            var matrix = new double[rows.Count, columns.Count];
            foreach (var ((row, column), value) in entries)
            {
                if (row is not null && (rows.IndexOf(row), columns.IndexOf(column)) is ( >= 0 and int i, >= 0 and int j))
                {
                    matrix[i, j] = value;
                }
            }

            return new(
                matrix, [.. columns.Select(column => entries.GetValueOrDefault((null, column)))],
                [.. rows.Select(row => limits[row].Lower)], [.. rows.Select(row => limits[row].Upper)],
                [.. columns.Select(column => limits[column].Lower)], [.. columns.Select(column => limits[column].Upper)])
            {
                Maximize = maximize,
                Offset = offset,
            };
        }

        public void Edit()
        {
            for (int count = random.Next(1, 4); count > 0; count--)
            {
                (Constraint row, Variable column) = (rows[random.Next(rows.Count)], columns[random.Next(columns.Count)]);
                Action[] edits =
                [
                    () => column.Cost = entries[(null, column)] = Number(),
                    () => row.SetCoefficient(column, entries[(row, column)] = Number()),
                    () => Assert.Equal(entries.GetValueOrDefault((row, column)), row.GetCoefficient(column)),
                    () => (row.Lower, row.Upper) = limits[row] = Limits(),
                    () => (column.Lower, column.Upper) = limits[column] = Limits(),
                    () => (Model.Maximizes, Model.Offset) = (maximize, offset) = (!maximize, Number()),
                    rows.Count > random.Next(1, 2 * size) ? () => Model.Remove(Forget(rows, row)) : AddRow,
                    columns.Count > random.Next(1, 2 * size) ? () => Model.Remove(Forget(columns, column)) : AddColumn,
                ];
                edits[random.Next(edits.Length)]();
            }

            if (WantsRelief && limits.FirstOrDefault(each => each.Value is not (Lower: <= 0, Upper: >= 0)).Key is { } owner && random.Next(2) == 0)
            {
                (double lower, double upper) = limits[owner] = (-random.Next(3), random.Next(3));
                (owner as Constraint)?.Lower = lower;
                (owner as Constraint)?.Upper = upper;
                (owner as Variable)?.Lower = lower;
                (owner as Variable)?.Upper = upper;
            }
        }

        private T Forget<T>(List<T> list, T member)
            where T : notnull
        {
            list.Remove(member);
            limits.Remove(member);
            return member;
        }

        private double Number() => random.Next(-3, 4);

        /// <summary>Most hold zero. A few do not, and a very few cross. A large model has few free ones, or it would never be bounded.</summary>
        private (double Lower, double Upper) Limits() => random.Next(5 * size) switch
        {
            0 => (-Infinity, Infinity),
            1 or 2 or 3 or 4 => (0, Infinity),
            5 or 6 or 7 => (-Infinity, random.Next(5)),
            8 or 9 => (random.Next(4), 2 + random.Next(4)),
            _ => (-random.Next(3), random.Next(5)),
        };

        private void AddRow()
        {
            var terms = columns.Where(_ => random.NextDouble() < density).Select(column => (Column: column, Value: Number())).ToArray();
            (double lower, double upper) = Limits();
            rows.Add(Model.Add(lower, LinearExpression.Sum(terms.Select(term => term.Value * term.Column)), upper));
            limits[rows[^1]] = (lower, upper);
            Array.ForEach(terms, term => entries[(rows[^1], term.Column)] = term.Value);
        }

        private void AddColumn()
        {
            var terms = rows.Where(_ => random.NextDouble() < density).Select(row => (Row: row, Value: Number())).ToArray();
            ((double lower, double upper), double cost) = (Limits(), Number());
            columns.Add(Model.AddVariable($"x{entries.Count}", lower, upper, cost, terms));
            (limits[columns[^1]], entries[(null, columns[^1])]) = ((lower, upper), cost);
            Array.ForEach(terms, term => entries[(term.Row, columns[^1])] = term.Value);
        }
    }
}
