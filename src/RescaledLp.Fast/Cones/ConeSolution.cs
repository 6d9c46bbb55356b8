namespace RescaledLp.Fast;

/// <summary>The answer to Ax &gt; 0, with its proof.</summary>
public sealed class ConeSolution
{
    private readonly ConeResult result;

    internal ConeSolution(ConeResult result, double[] x, double[] certificate)
    {
        this.result = result;
        X = Status == ConeStatus.Feasible ? x : [];
        Certificate = Status == ConeStatus.Infeasible ? certificate : [];
    }

    /// <inheritdoc cref="ConeResult.Status"/>
    public ConeStatus Status => result.Status;

    /// <inheritdoc cref="ConeResult.Steps"/>
    public int Steps => result.Steps;

    /// <inheritdoc cref="ConeResult.Rescalings"/>
    public int Rescalings => result.Rescalings;

    /// <inheritdoc cref="ConeResult.Residual"/>
    public double Residual => result.Residual;

    /// <summary>A point with Ax &gt; 0. Empty unless the status is feasible.</summary>
    public double[] X { get; }

    /// <summary>One weight λᵢ ≥ 0 a row, under which the rows cancel. Empty unless the status is infeasible.</summary>
    public double[] Certificate { get; }
}
