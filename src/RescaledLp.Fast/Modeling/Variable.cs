using RescaledLp.Fast.Modeling;

namespace RescaledLp.Fast;

/// <summary>A variable of a <see cref="LinearModel"/>. Its bounds may be changed between solves.</summary>
public sealed class Variable : LinearExpression
{
    internal Variable(LinearModel model, int index, string name, double lower, double upper)
    {
        Model = model;
        Index = index;
        Name = name;
        Lower = lower;
        Upper = upper;
    }

    /// <summary>The name, unique among the model's variables.</summary>
    public string Name { get; }

    /// <summary>The column in <see cref="LinearModel.ToProgram"/>, counted from 0.</summary>
    public int Index { get; }

    /// <summary>The lower bound. -1e20 or less becomes negative infinity.</summary>
    public double Lower { get; set => field = Side.Lower(value, Name); }

    /// <summary>The upper bound. 1e20 or more becomes infinity.</summary>
    public double Upper { get; set => field = Side.Upper(value, Name); }

    internal LinearModel Model { get; }

    /// <summary>The name.</summary>
    public override string ToString() => Name;
}
