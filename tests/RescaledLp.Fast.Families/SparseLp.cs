namespace RescaledLp.Fast.Families;

/// <summary>A linear program that owns its arrays, in compressed rows. The members mean what those of <see cref="LinearProgram"/> do.</summary>
public sealed record SparseLp(
    int[] Starts, int[] Indices, double[] Values, double[] Cost, double[] RowLower, double[] RowUpper, double[] Lower, double[] Upper)
{
    public double Offset { get; init; }

    public bool Maximize { get; init; }

    public int Rows => RowLower.Length;

    public int Columns => Cost.Length;

    public LinearProgram Program => new()
    {
        Matrix = new MatrixView(Starts, Indices, Values, Columns),
        Cost = Cost,
        RowLower = RowLower,
        RowUpper = RowUpper,
        Lower = Lower,
        Upper = Upper,
        Offset = Offset,
        Maximize = Maximize,
    };

    /// <summary>Gathers rows of entries, without their zeros.</summary>
    public static SparseLp Of(
        IEnumerable<IEnumerable<(int Column, double Value)>> rows, double[] cost, double[] rowLower, double[] rowUpper, double[] lower, double[] upper)
    {
        List<int> starts = [0];
        List<(int Column, double Value)> entries = [];
        foreach (var row in rows)
        {
            entries.AddRange(row.Where(entry => entry.Value != 0).OrderBy(entry => entry.Column));
            starts.Add(entries.Count);
        }

        return new([.. starts], [.. entries.Select(entry => entry.Column)], [.. entries.Select(entry => entry.Value)], cost, rowLower, rowUpper, lower, upper);
    }

    /// <summary>Copies a dense or a sparse program.</summary>
    public static SparseLp Copy(LinearProgram program)
    {
        var rows = new IEnumerable<(int, double)>[program.Matrix.Rows];
        for (int i = 0; i < rows.Length; i++)
        {
            if (program.Matrix.IsSparse)
            {
                double[] values = [.. program.Matrix.SparseRow(i, out ReadOnlySpan<int> columns)];
                rows[i] = columns.ToArray().Zip(values);
            }
            else
            {
                rows[i] = program.Matrix.Row(i).ToArray().Index();
            }
        }

        SparseLp copy = Of(rows, [.. program.Cost], [.. program.RowLower], [.. program.RowUpper], [.. program.Lower], [.. program.Upper]);
        return copy with { Offset = program.Offset, Maximize = program.Maximize };
    }

    public IEnumerable<(int Column, double Value)> Row(int row) =>
        Enumerable.Range(Starts[row], Starts[row + 1] - Starts[row]).Select(entry => (Indices[entry], Values[entry]));

    /// <summary>Where the number that a change is about is stored. An entry must be a stored one.</summary>
    public ref double At(Change change)
    {
        if (change.Datum != Datum.Entry)
        {
            double[] vector = change.Datum switch { Datum.Cost => Cost, Datum.Lower => Lower, Datum.Upper => Upper, Datum.RowLower => RowLower, _ => RowUpper };
            return ref vector[change.Datum is Datum.RowLower or Datum.RowUpper ? change.Row : change.Column];
        }

        int start = Starts[change.Row];
        return ref Values[Array.IndexOf(Indices, change.Column, start, Starts[change.Row + 1] - start)];
    }

    /// <summary>The same program with a dense matrix. The two share their vectors.</summary>
    public DenseLp ToDense()
    {
        var matrix = new double[Rows, Columns];
        for (int i = 0; i < Rows; i++)
        {
            foreach (var (j, value) in Row(i))
            {
                matrix[i, j] = value;
            }
        }

        return new(matrix, Cost, RowLower, RowUpper, Lower, Upper) { Offset = Offset, Maximize = Maximize };
    }

    /// <summary>The same program in the builder, with the variables x0, x1, … and the rows r0, r1, ….</summary>
    public LinearModel ToModel()
    {
        var model = new LinearModel();
        Variable[] x = [.. Enumerable.Range(0, Columns).Select(j => model.AddVariable($"x{j}", Lower[j], Upper[j]))];
        for (int i = 0; i < Rows; i++)
        {
            model.Add(RowLower[i], LinearExpression.Sum(Row(i).Select(entry => entry.Value * x[entry.Column])), RowUpper[i], $"r{i}");
        }

        Action<LinearExpression> optimize = Maximize ? model.Maximize : model.Minimize;
        optimize(LinearExpression.Sum(x.Select(variable => Cost[variable.Index] * variable)) + Offset);
        return model;
    }
}
