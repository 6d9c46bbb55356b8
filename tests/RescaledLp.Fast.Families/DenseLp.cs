namespace RescaledLp.Fast.Families;

/// <summary>A linear program that owns its arrays. The members mean what those of <see cref="LinearProgram"/> do.</summary>
public sealed record DenseLp(double[,] Matrix, double[] Cost, double[] RowLower, double[] RowUpper, double[] Lower, double[] Upper)
{
    public double Offset { get; init; }

    public bool Maximize { get; init; }

    public int Rows => Matrix.GetLength(0);

    public int Columns => Matrix.GetLength(1);

    public LinearProgram Program => new()
    {
        Matrix = Matrix,
        Cost = Cost,
        RowLower = RowLower,
        RowUpper = RowUpper,
        Lower = Lower,
        Upper = Upper,
        Offset = Offset,
        Maximize = Maximize,
    };
}
