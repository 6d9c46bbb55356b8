namespace RescaledLp.Fast.Service;

/// <summary>A posted program. JSON has no infinity, so null stands for no side or bound. Without bounds, x ≥ 0.</summary>
internal sealed record SolveRequest(
    double[] Cost,
    double[]?[] Matrix,
    double?[]? RowLower = null,
    double?[]? RowUpper = null,
    double?[]? Lower = null,
    double?[]? Upper = null,
    double Offset = 0,
    bool Maximize = false,
    double? TimeLimitMs = null,
    string? Stream = null)
{
    /// <summary>Lays the rows end to end. The solver checks the other lengths, and the entries.</summary>
    /// <exception cref="ArgumentException">A row has the wrong length.</exception>
    public LinearProgram ToProgram()
    {
        int rows = Matrix.Length, columns = Cost.Length;
        double[] entries = new double[rows * columns];
        for (int i = 0; i < rows; i++)
        {
            if (Matrix[i] is not double[] row || row.Length != columns)
            {
                throw new ArgumentException($"matrix[{i}] must have {columns} entries, as cost has.");
            }

            row.CopyTo(entries, i * columns);
        }

        return new LinearProgram
        {
            Matrix = new MatrixView(entries, rows, columns),
            Cost = Cost,
            RowLower = Sides(RowLower ?? new double?[rows], double.NegativeInfinity),
            RowUpper = Sides(RowUpper ?? new double?[rows], double.PositiveInfinity),
            Lower = Lower is null ? new double[columns] : Sides(Lower, double.NegativeInfinity),
            Upper = Sides(Upper ?? new double?[columns], double.PositiveInfinity),
            Offset = Offset,
            Maximize = Maximize,
        };
    }

    private static double[] Sides(double?[] given, double absent) => [.. given.Select(side => side ?? absent)];
}
