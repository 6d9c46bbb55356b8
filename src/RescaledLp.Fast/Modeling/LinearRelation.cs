namespace RescaledLp.Fast;

/// <summary>A comparison such as <c>2 * x + y &lt;= 10</c>, to be passed to <see cref="LinearModel.Add(LinearRelation, string?)"/>.</summary>
public sealed class LinearRelation
{
    internal LinearRelation(LinearExpression difference, bool atLeast, bool atMost)
    {
        Difference = difference;
        AtLeast = atLeast;
        AtMost = atMost;
    }

    /// <summary>The left side less the right side, which is compared with zero.</summary>
    internal LinearExpression Difference { get; }

    internal bool AtLeast { get; }

    internal bool AtMost { get; }
}
