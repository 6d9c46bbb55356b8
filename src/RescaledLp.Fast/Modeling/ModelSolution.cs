using System.Runtime.CompilerServices;
using RescaledLp.Fast.Modeling;

namespace RescaledLp.Fast;

/// <summary>
/// The answer to a <see cref="LinearModel"/>, read by variable and by constraint, from any thread. Later changes to the model do not
/// affect it. Asking for what the <see cref="Status"/> does not have throws <see cref="InvalidOperationException"/>.
/// </summary>
public sealed class ModelSolution
{
    private readonly ModelAnswer answer;
    private readonly Constraint[] rows;
    private readonly Variable[] columns;
    private readonly Lazy<Conflict>? conflict;

    // Made only once a removal has moved what is asked for.
    private Dictionary<object, int>? positions;

    [MethodImpl(Jit.Inline)]
    internal ModelSolution(in ModelAnswer answer, Constraint[] rows, Variable[] columns, Lazy<Conflict>? conflict) =>
        (this.answer, this.rows, this.columns, this.conflict) = (answer, rows, columns, conflict);

    /// <inheritdoc cref="LpResult.Status"/>
    public LpStatus Status => answer.Result.Status;

    /// <inheritdoc cref="LpResult.Objective"/>
    public double Objective => answer.Result.Objective;

    /// <inheritdoc cref="LpResult.Steps"/>
    public int Steps => answer.Result.Steps;

    /// <inheritdoc cref="LpResult.Pivots"/>
    public int Pivots => answer.Result.Pivots;

    /// <inheritdoc cref="LpResult.IsVertex"/>
    public bool IsVertex => answer.Result.IsVertex;

    /// <summary>The largest error in the proof, or NaN without an answer. If infeasible, it is that of the proof of <see cref="Conflicts"/>.</summary>
    public double Residual => conflict?.Value.Residual ?? answer.Result.Residual;

    /// <summary>
    /// If infeasible, constraints that cannot all hold within the variables' bounds, heaviest in the proof first. In a small set, each
    /// is needed. Empty for any other status, and where a variable's own bounds cross.
    /// </summary>
    /// <remarks>
    /// The first use of this, of <see cref="Certificate"/> or of <see cref="Residual"/> searches for them, on the model as it was solved,
    /// with that solve's options and limits and its time counted afresh. A search that is stopped gives the rows not yet ruled out.
    /// </remarks>
    public IReadOnlyList<Constraint> Conflicts => field ??= conflict is null ? [] : [.. conflict.Value.Rows.Select(row => rows[row])];

    private bool HasPoint => Status is LpStatus.Optimal or LpStatus.Unbounded;

    /// <summary>The variable's value at the optimum or, if the model is unbounded, at a feasible point.</summary>
    public double Value(Variable variable) => answer.X[Require(IndexOf(variable), HasPoint, "values")];

    /// <summary>The expression's value, with each variable at its own.</summary>
    public double Value(LinearExpression expression)
    {
        var (terms, constant) = Expansion.Of(expression, IndexOf, nameof(expression));
        Require(0, HasPoint, "values");
        return constant + terms.Sum(term => term.Coefficient * answer.X[term.Column]);
    }

    /// <summary>At an optimum, the variable's cost less its column weighted by the duals: the objective's rate of change with its bound.</summary>
    public double ReducedCost(Variable variable) => answer.ReducedCosts[Require(IndexOf(variable), Status == LpStatus.Optimal, "reduced costs")];

    /// <summary>If unbounded, the variable's part in a direction that stays feasible and improves the objective without end.</summary>
    public double Ray(Variable variable) => answer.Direction[Require(IndexOf(variable), Status == LpStatus.Unbounded, "ray")];

    /// <summary>The sum of the constraint's terms at the values of <see cref="Value(Variable)"/>.</summary>
    public double Activity(Constraint constraint) => answer.Activities[Require(IndexOf(constraint), HasPoint, "activities")];

    /// <summary>At an optimum, the objective's rate of change with the side that holds the constraint.</summary>
    public double Dual(Constraint constraint) => answer.Duals[Require(IndexOf(constraint), Status == LpStatus.Optimal, "duals")];

    /// <summary>If infeasible, the constraint's weight in the proof of <see cref="Conflicts"/>: positive on its lower side and negative on its upper side.</summary>
    public double Certificate(Constraint constraint)
    {
        int row = Require(IndexOf(constraint), conflict is not null, "certificate");
        return conflict!.Value.Certificate[row];
    }

    /// <summary>At an optimal vertex, whether the variable is basic, or else the bound that holds it.</summary>
    public BasisStatus Basis(Variable variable) => answer.ColumnBasis[RequireVertex(IndexOf(variable))];

    /// <summary>At an optimal vertex, whether the constraint is basic, or else the side that holds it.</summary>
    public BasisStatus Basis(Constraint constraint) => answer.RowBasis[RequireVertex(IndexOf(constraint))];

    /// <summary>After <see cref="LinearModel.SolveWithRanges"/>, the costs of this variable for which the basis stays optimal.</summary>
    public LpRange CostRange(Variable variable) => answer.CostRanges[RequireRanges(IndexOf(variable))];

    /// <summary>
    /// After <see cref="LinearModel.SolveWithRanges"/>, where the side that holds the constraint may move with the basis still optimal.
    /// An equality's sides move together, and a basic row's range is that of its nearer side.
    /// </summary>
    public LpRange SideRange(Constraint constraint) => answer.SideRanges[RequireRanges(IndexOf(constraint))];

    private int IndexOf(Variable variable)
    {
        ArgumentNullException.ThrowIfNull(variable);
        int index = variable.Index;
        return (uint)index < (uint)columns.Length && ReferenceEquals(columns[index], variable) ? index : Moved(variable, nameof(variable));
    }

    private int IndexOf(Constraint constraint)
    {
        ArgumentNullException.ThrowIfNull(constraint);
        int index = constraint.Index;
        return (uint)index < (uint)rows.Length && rows[index] == constraint ? index : Moved(constraint, nameof(constraint));
    }

    private int Moved(object member, string parameter)
    {
        positions ??= rows.Index<object>().Concat(columns.Index<object>()).ToDictionary(each => each.Item, each => each.Index);
        return positions.TryGetValue(member, out int index)
            ? index
            : throw new ArgumentException($"The {parameter} '{member}' belongs to another model, or was added after this solve or removed before it.", parameter);
    }

    private int Require(int index, bool isPresent, string what) =>
        isPresent ? index : throw new InvalidOperationException($"The status is {Status}, which has no {what}.");

    private int RequireVertex(int index) => IsVertex || Status != LpStatus.Optimal
        ? Require(index, Status == LpStatus.Optimal, "basis")
        : throw new InvalidOperationException("This optimum is not a vertex, so it has no basis. The methods Auto and Simplex end at one.");

    private int RequireRanges(int index) => answer.HasRanges
        ? Require(index, Status == LpStatus.Optimal, "ranges")
        : throw new InvalidOperationException($"Ranges are found only by {nameof(LinearModel.SolveWithRanges)}.");
}
