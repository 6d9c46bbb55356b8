namespace RescaledLp.Fast;

/// <summary>The answer to a linear program, with its proof. A vector that the answer does not have is empty.</summary>
public sealed class LpSolution
{
    private readonly LpResult result;

    internal LpSolution(LpSolver solver, in LinearProgram program, SolveLimits limits)
    {
        int m = program.Matrix.Rows, n = program.Matrix.Columns;
        double[] x = new double[n], reduced = new double[n], ray = new double[n];
        double[] activities = new double[m], duals = new double[m], certificate = new double[m];
        LpOutput output = new() { X = x, Activities = activities, Duals = duals, ReducedCosts = reduced, Certificate = certificate, Ray = ray };
        result = solver.Solve(program, output, limits);
        (X, Activities) = Status is LpStatus.Optimal or LpStatus.Unbounded ? (x, activities) : ([], []);
        (Duals, ReducedCosts) = Status == LpStatus.Optimal ? (duals, reduced) : ([], []);
        Certificate = Status == LpStatus.Infeasible ? certificate : [];
        Ray = Status == LpStatus.Unbounded ? ray : [];
    }

    /// <inheritdoc cref="LpResult.Status"/>
    public LpStatus Status => result.Status;

    /// <inheritdoc cref="LpResult.Objective"/>
    public double Objective => result.Objective;

    /// <inheritdoc cref="LpResult.Steps"/>
    public int Steps => result.Steps;

    /// <inheritdoc cref="LpResult.Residual"/>
    public double Residual => result.Residual;

    /// <inheritdoc cref="LpOutput.X"/>
    public double[] X { get; }

    /// <inheritdoc cref="LpOutput.Activities"/>
    public double[] Activities { get; }

    /// <inheritdoc cref="LpOutput.Duals"/>
    public double[] Duals { get; }

    /// <inheritdoc cref="LpOutput.ReducedCosts"/>
    public double[] ReducedCosts { get; }

    /// <inheritdoc cref="LpOutput.Certificate"/>
    public double[] Certificate { get; }

    /// <inheritdoc cref="LpOutput.Ray"/>
    public double[] Ray { get; }
}
