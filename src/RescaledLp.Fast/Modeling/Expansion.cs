using System.Runtime.InteropServices;

namespace RescaledLp.Fast.Modeling;

/// <summary>An expression multiplied out: one nonzero term a variable, in the model's order, and a constant.</summary>
internal readonly record struct Expansion(List<Term> Terms, double Constant)
{
    /// <summary>A sum of multiples has three nodes for each variable. Far more than that suggest shared parts.</summary>
    private const int FreeNodes = 32, NodesPerVariable = 8;

    public static Expansion Of(LinearExpression expression, Func<Variable, int> columnOf, string parameter)
    {
        ArgumentNullException.ThrowIfNull(expression, parameter);
        Expansion expansion = OfTree(expression, columnOf) ?? OfGraph(expression, columnOf, parameter);
        if (double.IsNaN(expansion.Constant))
        {
            throw new ArgumentException("The constant term is undefined: it cancels one infinity with another, or with zero.", parameter);
        }

        CollectionsMarshal.AsSpan(expansion.Terms).Sort(static (first, second) => first.Column.CompareTo(second.Column));
        return expansion;
    }

    /// <summary>The usual expression names each variable once, and needs no table of its nodes. Gives null for any other.</summary>
    private static Expansion? OfTree(LinearExpression expression, Func<Variable, int> columnOf)
    {
        var terms = new List<Term>();
        var seen = new HashSet<int>();
        double constant = 0;
        var unopened = new Stack<(double Weight, LinearExpression Node)>();
        unopened.Push((1, expression));
        for (long opened = 0; unopened.TryPop(out var next); opened++)
        {
            (double weight, LinearExpression node) = next;
            if (opened > FreeNodes + ((long)NodesPerVariable * seen.Count) || !double.IsFinite(weight))
            {
                return null;
            }

            if (node is Variable variable)
            {
                int column = columnOf(variable);
                if (!seen.Add(column))
                {
                    return null;
                }

                if (weight != 0)
                {
                    terms.Add(new Term(column, weight));
                }
            }

            constant += weight * node.Constant;
            foreach (var (factor, operand) in node.Parts)
            {
                unopened.Push((weight * factor, operand));
            }
        }

        return new(terms, constant);
    }

    /// <summary>
    /// Pushes weights from the root down to the variables. A node is opened only after all its users, so a part that is
    /// shared, as in <c>balance += 0.05 * balance</c>, is visited once and not once for each of its exponentially many paths.
    /// </summary>
    private static Expansion OfGraph(LinearExpression expression, Func<Variable, int> columnOf, string parameter)
    {
        var nodes = CountUses(expression);
        nodes[expression] = (0, 1);
        var terms = new List<Term>();
        double constant = 0;
        var ready = new Stack<LinearExpression>([expression]);
        while (ready.TryPop(out var node))
        {
            double weight = nodes[node].Weight;
            if (node is Variable variable)
            {
                int column = columnOf(variable);
                if (!double.IsFinite(weight))
                {
                    throw new ArgumentException($"The coefficient of '{variable.Name}' overflows.", parameter);
                }

                if (weight != 0)
                {
                    terms.Add(new Term(column, weight));
                }
            }
            else if (node.Constant != 0)
            {
                constant += weight * node.Constant;
            }

            foreach (var (factor, operand) in node.Parts)
            {
                ref var state = ref CollectionsMarshal.GetValueRefOrNullRef(nodes, operand);
                state.Weight += weight * factor;
                if (--state.Uses == 0)
                {
                    ready.Push(operand);
                }
            }
        }

        return new Expansion(terms, constant);
    }

    private static Dictionary<LinearExpression, (int Uses, double Weight)> CountUses(LinearExpression root)
    {
        var nodes = new Dictionary<LinearExpression, (int Uses, double Weight)>();
        var unopened = new Stack<LinearExpression>([root]);
        while (unopened.TryPop(out var node))
        {
            foreach (var (_, operand) in node.Parts)
            {
                if (CollectionsMarshal.GetValueRefOrAddDefault(nodes, operand, out _).Uses++ == 0)
                {
                    unopened.Push(operand);
                }
            }
        }

        return nodes;
    }
}
