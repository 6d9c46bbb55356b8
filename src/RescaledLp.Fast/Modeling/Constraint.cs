using RescaledLp.Fast.Modeling;

namespace RescaledLp.Fast;

/// <summary>
/// A row of a <see cref="LinearModel"/>: Lower ≤ terms ≤ Upper, with every variable moved to the left of the comparison
/// and every constant to the right. Its sides may be changed between solves.
/// </summary>
public sealed class Constraint
{
    internal Constraint(LinearModel model, int index, string name, double lower, List<Term> terms, double upper)
    {
        Model = model;
        Index = index;
        Name = name;
        Lower = lower;
        Terms = terms;
        Upper = upper;
    }

    /// <summary>The name, unique among the model's constraints. One added without a name is called #1, #2 and so on, by position.</summary>
    public string Name { get; }

    /// <summary>The row in <see cref="LinearModel.ToProgram"/>, counted from 0.</summary>
    public int Index { get; }

    /// <summary>The lower side. -1e20 or less becomes negative infinity.</summary>
    public double Lower { get; set => field = Side.Lower(value, Name); }

    /// <summary>The upper side. 1e20 or more becomes infinity.</summary>
    public double Upper { get; set => field = Side.Upper(value, Name); }

    internal LinearModel Model { get; }

    /// <summary>The nonzeros, at most one a column.</summary>
    internal List<Term> Terms { get; }

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}
