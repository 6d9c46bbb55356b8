using RescaledLp.Fast.Modeling;

namespace RescaledLp.Fast;

/// <summary>
/// The answer to a <see cref="LinearModel"/>, read by variable and by constraint. Later changes to the model do not affect it.
/// Asking for what the <see cref="Status"/> does not have throws <see cref="InvalidOperationException"/>.
/// </summary>
public sealed class ModelSolution
{
    private readonly LinearModel model;
    private readonly LpSolution solution;
    private readonly Conflict? conflict;
    private readonly int rows;
    private readonly int columns;

    internal ModelSolution(LinearModel model, LpSolution solution, Conflict? conflict)
    {
        this.model = model;
        this.solution = solution;
        this.conflict = conflict;
        (rows, columns) = (model.Constraints.Count, model.Variables.Count);
        var conflicts = model.Constraints.Where(row => Certificate(row) != 0 || row.Lower > row.Upper);
        Conflicts = Status == LpStatus.Infeasible ? [.. conflicts.OrderByDescending(row => Math.Abs(Certificate(row)))] : [];
    }

    /// <inheritdoc cref="LpResult.Status"/>
    public LpStatus Status => solution.Status;

    /// <inheritdoc cref="LpResult.Objective"/>
    public double Objective => solution.Objective;

    /// <inheritdoc cref="LpResult.Steps"/>
    public int Steps => solution.Steps;

    /// <inheritdoc cref="LpResult.Residual"/>
    public double Residual => conflict?.Residual ?? solution.Residual;

    /// <summary>
    /// If infeasible, constraints that cannot all hold within the variables' bounds, heaviest in the proof first. In a small set, each
    /// is needed. Empty for any other status, and where a variable's own bounds cross.
    /// </summary>
    public IReadOnlyList<Constraint> Conflicts { get; }

    /// <summary>The variable's value at the optimum or, if the model is unbounded, at a feasible point.</summary>
    public double Value(Variable variable) => Entry(solution.X, IndexOf(variable), "values");

    /// <summary>At an optimum, the variable's cost less its column weighted by the duals: the objective's rate of change with its bound.</summary>
    public double ReducedCost(Variable variable) => Entry(solution.ReducedCosts, IndexOf(variable), "reduced costs");

    /// <summary>If unbounded, the variable's part in a direction that stays feasible and improves the objective without end.</summary>
    public double Ray(Variable variable) => Entry(solution.Ray, IndexOf(variable), "ray");

    /// <summary>The sum of the constraint's terms at the values of <see cref="Value"/>.</summary>
    public double Activity(Constraint constraint) => Entry(solution.Activities, IndexOf(constraint), "activities");

    /// <summary>At an optimum, the objective's rate of change with the side that holds the constraint.</summary>
    public double Dual(Constraint constraint) => Entry(solution.Duals, IndexOf(constraint), "duals");

    /// <summary>If infeasible, the constraint's weight in the proof: positive on its lower side and negative on its upper side.</summary>
    public double Certificate(Constraint constraint) => Entry(conflict?.Certificate ?? [], IndexOf(constraint), "certificate");

    private int IndexOf(Variable variable)
    {
        ArgumentNullException.ThrowIfNull(variable);
        return variable.Model == model && variable.Index < columns ? variable.Index : throw NotSolved(variable.Name, nameof(variable));
    }

    private int IndexOf(Constraint constraint)
    {
        ArgumentNullException.ThrowIfNull(constraint);
        return constraint.Model == model && constraint.Index < rows ? constraint.Index : throw NotSolved(constraint.Name, nameof(constraint));
    }

    private static ArgumentException NotSolved(string name, string parameter) =>
        new($"The {parameter} '{name}' belongs to another model, or was added after this solve.", parameter);

    private double Entry(double[] vector, int index, string what) =>
        vector.Length > 0 ? vector[index] : throw new InvalidOperationException($"The status is {Status}, which has no {what}.");
}
