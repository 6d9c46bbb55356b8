using System.Diagnostics;
using RescaledLp.Fast.Modeling;

namespace RescaledLp.Fast;

/// <summary>
/// A linear program built from named variables and natural constraints, such as <c>model.Add(2 * x + y &lt;= 10)</c>.
/// It stores only the nonzeros. A call that throws leaves the model as it was. Do not change a model while another thread uses it.
/// </summary>
public sealed class LinearModel
{
    private readonly List<Variable> variables = [];
    private readonly List<Constraint> constraints = [];
    private readonly Dictionary<string, Variable> variablesByName = [];
    private readonly Dictionary<string, Constraint> constraintsByName = [];

    /// <summary>Starts a model with no variables, no constraints and an objective of zero.</summary>
    public LinearModel()
    {
        Variables = variables.AsReadOnly();
        Constraints = constraints.AsReadOnly();
    }

    /// <summary>The variables, in the order they were added.</summary>
    public IReadOnlyList<Variable> Variables { get; }

    /// <summary>The constraints, in the order they were added.</summary>
    public IReadOnlyList<Constraint> Constraints { get; }

    internal Expansion Objective { get; private set; } = new([], 0);

    internal bool Maximizes { get; private set; }

    /// <summary>Adds a variable, which by default is nonnegative.</summary>
    /// <exception cref="ArgumentException">The name is empty or taken, or a bound is NaN or infinite on the wrong side.</exception>
    public Variable AddVariable(string name, double lower = 0, double upper = double.PositiveInfinity)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        var variable = new Variable(this, variables.Count, name, lower, upper);
        if (!variablesByName.TryAdd(name, variable))
        {
            throw new ArgumentException($"The model already has a variable named '{name}'.", nameof(name));
        }

        variables.Add(variable);
        return variable;
    }

    /// <summary>Adds a constraint written with <c>&lt;=</c>, <c>&gt;=</c> or <c>==</c>.</summary>
    /// <exception cref="ArgumentException">The name is empty or taken, a variable is another model's, or a coefficient overflows.</exception>
    public Constraint Add(LinearRelation relation, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(relation);
        var (terms, constant) = Expansion.Of(relation.Difference, this, nameof(relation));
        double lower = relation.AtLeast ? -constant : double.NegativeInfinity, upper = relation.AtMost ? -constant : double.PositiveInfinity;
        return AddRow(lower, terms, upper, name);
    }

    /// <summary>Adds the range <paramref name="lower"/> ≤ <paramref name="expression"/> ≤ <paramref name="upper"/> as one constraint.</summary>
    /// <exception cref="ArgumentException">
    /// The name is empty or taken, a variable is another model's, a coefficient overflows, or a side is NaN or infinite on the wrong side.
    /// </exception>
    public Constraint Add(double lower, LinearExpression expression, double upper, string? name = null)
    {
        var (terms, constant) = ExpandFinite(expression, nameof(expression));
        return AddRow(Side.Normalize(lower) - constant, terms, Side.Normalize(upper) - constant, name);
    }

    /// <summary>Replaces the objective with one to be made as small as possible.</summary>
    /// <exception cref="ArgumentException">A variable is another model's, or a coefficient or the constant is not finite.</exception>
    public void Minimize(LinearExpression objective) => SetObjective(ExpandFinite(objective, nameof(objective)), maximize: false);

    /// <summary>Replaces the objective with one to be made as large as possible.</summary>
    /// <exception cref="ArgumentException">A variable is another model's, or a coefficient or the constant is not finite.</exception>
    public void Maximize(LinearExpression objective) => SetObjective(ExpandFinite(objective, nameof(objective)), maximize: true);

    /// <summary>The variable with this name. Case matters.</summary>
    /// <exception cref="KeyNotFoundException">There is none.</exception>
    public Variable GetVariable(string name) =>
        variablesByName.GetValueOrDefault(name) ?? throw new KeyNotFoundException($"The model has no variable named '{name}'.");

    /// <summary>The constraint with this name. Case matters.</summary>
    /// <exception cref="KeyNotFoundException">There is none.</exception>
    public Constraint GetConstraint(string name) =>
        constraintsByName.GetValueOrDefault(name) ?? throw new KeyNotFoundException($"The model has no constraint named '{name}'.");

    /// <summary>
    /// Finds an optimum, or proves that the model is infeasible or unbounded. The matrix is made dense for this. After finding
    /// the model infeasible it solves subsets of the rows, within the same deadline, to name few conflicting constraints.
    /// </summary>
    /// <exception cref="InvalidOperationException">Rows times columns is more than one array can hold.</exception>
    public ModelSolution Solve(LpOptions? options = null, SolveLimits limits = default)
    {
        long start = Stopwatch.GetTimestamp();
        LpSolution solution = Lp.Solve(ToProgram(), options, limits);
        var conflict = solution.Status == LpStatus.Infeasible ? new Conflict(this, solution.Certificate, solution.Residual, limits, start) : null;
        return new ModelSolution(this, solution, conflict);
    }

    /// <summary>Copies the model into new dense arrays, for a reusable solver. Later changes to the model do not reach the copy.</summary>
    /// <exception cref="InvalidOperationException">Rows times columns is more than one array can hold.</exception>
    public LinearProgram ToProgram() => new DenseModel(this).Program;

    internal Constraint AddRow(double lower, List<Term> terms, double upper, string? name)
    {
        name ??= UnusedName($"#{constraints.Count + 1}", constraintsByName.ContainsKey);
        ArgumentException.ThrowIfNullOrEmpty(name);
        var constraint = new Constraint(this, constraints.Count, name, lower, terms, upper);
        if (!constraintsByName.TryAdd(name, constraint))
        {
            throw new ArgumentException($"The model already has a constraint named '{name}'.", nameof(name));
        }

        constraints.Add(constraint);
        return constraint;
    }

    internal void SetObjective(Expansion objective, bool maximize) => (Objective, Maximizes) = (objective, maximize);

    internal void RequireOwn(Variable variable, string parameter)
    {
        if (variable.Model != this)
        {
            throw new ArgumentException($"The variable '{variable.Name}' belongs to another model.", parameter);
        }
    }

    internal static string UnusedName(string wanted, Func<string, bool> isTaken)
    {
        while (isTaken(wanted))
        {
            wanted += "_";
        }

        return wanted;
    }

    private Expansion ExpandFinite(LinearExpression expression, string parameter)
    {
        var expansion = Expansion.Of(expression, this, parameter);
        return double.IsFinite(expansion.Constant) ? expansion : throw new ArgumentException("The constant term must be finite.", parameter);
    }
}
