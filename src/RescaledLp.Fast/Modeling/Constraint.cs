using System.Runtime.CompilerServices;
using RescaledLp.Fast.Modeling;

namespace RescaledLp.Fast;

/// <summary>
/// A row of a <see cref="LinearModel"/>: Lower ≤ terms ≤ Upper, with every variable moved to the left of the comparison
/// and every constant to the right. Its sides and coefficients may be changed between solves, until it is removed.
/// </summary>
public sealed class Constraint
{
    private double lower, upper;

    internal Constraint(LinearModel model, int index, string name, double lower, double upper)
    {
        Model = model;
        Index = index;
        Name = name;
        (this.lower, this.upper) = (Side.Lower(lower, name), Side.Upper(upper, name));
    }

    /// <summary>The name, unique among the model's constraints. One added without a name is called #1, #2 and so on, in the order of adding.</summary>
    public string Name { get; }

    /// <summary>The row in <see cref="LinearModel.ToProgram"/>, counted from 0. It falls when an earlier row is removed, and is -1 once this one is.</summary>
    public int Index { get; internal set; }

    /// <summary>The lower side. -1e20 or less becomes negative infinity.</summary>
    public double Lower { get => lower; set => Data.RowLower[Index] = lower = Side.Lower(value, Name); }

    /// <summary>The upper side. 1e20 or more becomes infinity.</summary>
    public double Upper { get => upper; set => Data.RowUpper[Index] = upper = Side.Upper(value, Name); }

    internal LinearModel Model { get; }

    /// <summary>A copy of the nonzeros, at most one a column.</summary>
    internal List<Term> Terms => Data.Matrix.Row(Index);

    private ModelData Data
    {
        [MethodImpl(Jit.Inline)]
        get => Index >= 0 ? Model.Data : throw new InvalidOperationException(LinearModel.WasRemoved("constraint", Name));
    }

    /// <summary>The variable's coefficient in this row, which is 0 if it has no term here.</summary>
    /// <exception cref="ArgumentException">The variable is another model's, or was removed.</exception>
    public double GetCoefficient(Variable variable) => Data.Matrix.Get(Index, Model.ColumnOf(variable, nameof(variable)));

    /// <summary>Replaces the variable's coefficient in this row, or gives it one.</summary>
    /// <exception cref="ArgumentException">The variable is another model's or was removed, or the coefficient is not finite.</exception>
    [MethodImpl(Jit.Hot)]
    public void SetCoefficient(Variable variable, double coefficient) =>
        Data.Matrix.Set(Index, Model.ColumnOf(variable, nameof(variable)), Side.Finite(coefficient, "coefficient", variable.Name));

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}
