namespace RescaledLp.Fast;

/// <summary>The answer to Ax &gt; 0, with its proof.</summary>
public sealed class ConeSolution
{
    internal ConeSolution(ConeResult result, double[] x, double[] certificate)
    {
        Result = result;
        X = Status == ConeStatus.Feasible ? x : [];
        Certificate = Status == ConeStatus.Infeasible ? certificate : [];
    }

    /// <inheritdoc cref="ConeResult.Status"/>
    public ConeStatus Status => Result.Status;

    /// <inheritdoc cref="ConeResult.Steps"/>
    public int Steps => Result.Steps;

    /// <inheritdoc cref="ConeResult.Rescalings"/>
    public int Rescalings => Result.Rescalings;

    /// <inheritdoc cref="ConeResult.Residual"/>
    public double Residual => Result.Residual;

    /// <summary>A point with Ax &gt; 0. Empty unless the status is feasible.</summary>
    public double[] X { get; }

    /// <summary>One weight λᵢ ≥ 0 a row, under which the rows cancel. Empty unless the status is infeasible.</summary>
    public double[] Certificate { get; }

    internal ConeResult Result { get; }
}
