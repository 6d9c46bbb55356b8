namespace RescaledLp.Fast.Modeling;

/// <summary>Owns the dense arrays of a model. Unlike the <see cref="LinearProgram"/> that views them, it can be kept in a field.</summary>
internal sealed class DenseModel
{
    private readonly double[] matrix;
    private readonly double[] cost;
    private readonly double[] rowLower;
    private readonly double[] rowUpper;
    private readonly double[] lower;
    private readonly double[] upper;
    private readonly double offset;
    private readonly bool maximize;

    public DenseModel(LinearModel model)
    {
        int rows = model.Constraints.Count, columns = model.Variables.Count;
        if ((long)rows * columns > Array.MaxLength)
        {
            throw new InvalidOperationException($"A dense matrix of {rows} rows and {columns} columns is more than one array can hold.");
        }

        (matrix, cost) = (new double[rows * columns], new double[columns]);
        Scatter(model.Objective.Terms, cost);
        foreach (var row in model.Constraints)
        {
            Scatter(row.Terms, matrix.AsSpan(row.Index * columns, columns));
        }

        rowLower = [.. model.Constraints.Select(row => row.Lower)];
        rowUpper = [.. model.Constraints.Select(row => row.Upper)];
        lower = [.. model.Variables.Select(column => column.Lower)];
        upper = [.. model.Variables.Select(column => column.Upper)];
        (offset, maximize) = (model.Objective.Constant, model.Maximizes);
    }

    public LinearProgram Program => new()
    {
        Matrix = new MatrixView(matrix, rowLower.Length, cost.Length),
        Cost = cost,
        RowLower = rowLower,
        RowUpper = rowUpper,
        Lower = lower,
        Upper = upper,
        Offset = offset,
        Maximize = maximize,
    };

    private static void Scatter(List<Term> terms, Span<double> dense)
    {
        foreach (var (column, coefficient) in terms)
        {
            dense[column] = coefficient;
        }
    }
}
