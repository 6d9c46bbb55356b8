namespace RescaledLp.Fast.Cli;

/// <summary>Some changes to the file's model, under a name.</summary>
internal sealed record Scenario(string Name, IReadOnlyList<(ModelCell Cell, double Value)> Changes)
{
    /// <summary>Gives what <paramref name="solve"/> makes of the changed model, and puts the model back as it was.</summary>
    public T Try<T>(Func<T> solve)
    {
        double[] before = [.. Changes.Select(change => change.Cell.Value)];
        foreach (var (cell, value) in Changes)
        {
            cell.Value = value;
        }

        T result = solve();
        foreach (var ((cell, _), value) in Changes.Zip(before))
        {
            cell.Value = value;
        }

        return result;
    }
}

internal enum ChangeKind
{
    Cost,
    Entry,
    Lower,
    Upper,
}

/// <summary>One number of a model. A cost has a column, an entry has both, and a side or a bound has one of the two.</summary>
internal sealed record ModelCell(ChangeKind Kind, Constraint? Row, Variable? Column)
{
    public double Value
    {
        get => Kind switch
        {
            ChangeKind.Cost => Column!.Cost,
            ChangeKind.Entry => Row!.GetCoefficient(Column!),
            ChangeKind.Lower => Row?.Lower ?? Column!.Lower,
            _ => Row?.Upper ?? Column!.Upper,
        };

        set
        {
            switch (Kind)
            {
                case ChangeKind.Cost:
                    Column!.Cost = value;
                    break;
                case ChangeKind.Entry:
                    Row!.SetCoefficient(Column!, value);
                    break;
                case ChangeKind.Lower:
                    Row?.Lower = value;
                    Column?.Lower = value;
                    break;
                default:
                    Row?.Upper = value;
                    Column?.Upper = value;
                    break;
            }
        }
    }
}
