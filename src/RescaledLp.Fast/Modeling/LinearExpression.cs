using System.Runtime.CompilerServices;

namespace RescaledLp.Fast;

/// <summary>
/// A sum of multiples of variables and a constant, such as <c>2 * x + y - 1</c>. It never changes, and each operator takes constant time.
/// Comparing two gives a <see cref="LinearRelation"/>, so test for null with <c>is null</c>.
/// </summary>
public class LinearExpression
{
    private protected LinearExpression()
        : this(0, [])
    {
    }

    private LinearExpression(double constant, (double Factor, LinearExpression Operand)[] parts)
    {
        Constant = constant;
        Parts = parts;
    }

    /// <summary>The constant of this node alone, without those of its parts.</summary>
    internal double Constant { get; }

    internal (double Factor, LinearExpression Operand)[] Parts { get; }

    /// <summary>A constant.</summary>
    /// <exception cref="ArgumentException"><paramref name="constant"/> is NaN.</exception>
    public static implicit operator LinearExpression(double constant) =>
        double.IsNaN(constant) ? throw new ArgumentException("A constant cannot be NaN.", nameof(constant)) : new(constant, []);

    /// <summary>The sum of two expressions.</summary>
    public static LinearExpression operator +(LinearExpression left, LinearExpression right) => new(0, [Part(1, left), Part(1, right)]);

    /// <summary>The difference of two expressions.</summary>
    public static LinearExpression operator -(LinearExpression left, LinearExpression right) => new(0, [Part(1, left), Part(-1, right)]);

    /// <summary>The negated expression.</summary>
    public static LinearExpression operator -(LinearExpression expression) => -1 * expression;

    /// <summary>A finite multiple of an expression.</summary>
    public static LinearExpression operator *(double factor, LinearExpression expression) => new(0, [Part(factor, expression)]);

    /// <summary>A finite multiple of an expression.</summary>
    public static LinearExpression operator *(LinearExpression expression, double factor) => factor * expression;

    /// <summary>An expression divided by a number other than zero.</summary>
    public static LinearExpression operator /(LinearExpression expression, double divisor) =>
        divisor == 0 ? throw new DivideByZeroException("An expression cannot be divided by zero.") : 1 / divisor * expression;

    /// <summary>The relation left ≤ right.</summary>
    public static LinearRelation operator <=(LinearExpression left, LinearExpression right) => new(left - right, atLeast: false, atMost: true);

    /// <summary>The relation left ≥ right.</summary>
    public static LinearRelation operator >=(LinearExpression left, LinearExpression right) => new(left - right, atLeast: true, atMost: false);

    /// <summary>The relation left = right.</summary>
    public static LinearRelation operator ==(LinearExpression left, LinearExpression right) => new(left - right, atLeast: true, atMost: true);

    /// <summary>Not a linear relation. C# requires this operator beside <c>==</c>.</summary>
    [Obsolete("A linear program cannot hold a != constraint. To compare objects, use Equals or 'is not null'.", error: true)]
    public static LinearRelation operator !=(LinearExpression left, LinearExpression right) => throw new NotSupportedException();

    /// <summary>The sum of any number of expressions.</summary>
    public static LinearExpression Sum(params IEnumerable<LinearExpression> terms)
    {
        ArgumentNullException.ThrowIfNull(terms);
        return new(0, [.. terms.Select(term => Part(1, term))]);
    }

    /// <summary>The relation this ≤ <paramref name="other"/>, for languages such as F# in which a comparison is always a Boolean.</summary>
    public LinearRelation AtMost(LinearExpression other) => this <= other;

    /// <summary>The relation this ≥ <paramref name="other"/>.</summary>
    public LinearRelation AtLeast(LinearExpression other) => this >= other;

    /// <summary>The relation this = <paramref name="other"/>.</summary>
    public LinearRelation EqualTo(LinearExpression other) => this == other;

    /// <summary>Whether <paramref name="obj"/> is this very object.</summary>
    public sealed override bool Equals(object? obj) => ReferenceEquals(this, obj);

    /// <inheritdoc/>
    public sealed override int GetHashCode() => RuntimeHelpers.GetHashCode(this);

    private static (double, LinearExpression) Part(double factor, LinearExpression expression)
    {
        ArgumentNullException.ThrowIfNull(expression);
        if (!double.IsFinite(factor))
        {
            string owner = expression is Variable variable ? $"'{variable.Name}'" : "an expression";
            throw new ArgumentException($"The coefficient of {owner} must be finite, but is {factor}.", nameof(factor));
        }

        return (factor, expression);
    }
}
