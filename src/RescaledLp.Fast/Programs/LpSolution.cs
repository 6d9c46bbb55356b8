using RescaledLp.Fast.Programs;

namespace RescaledLp.Fast;

/// <summary>The answer to a linear program, with its proof. A vector that the answer does not have is empty.</summary>
public sealed class LpSolution
{
    private readonly LpResult result;

    internal LpSolution(LpSolver solver, in LinearProgram program, SolveLimits limits, LpWarmStart? start = null)
    {
        var vectors = new LpVectors(program.Matrix.Rows, program.Matrix.Columns);
        result = solver.Solve(program, vectors.Output, limits, start);
        (X, Activities) = Status is LpStatus.Optimal or LpStatus.Unbounded ? (vectors.X, vectors.Activities) : ([], []);
        (Duals, ReducedCosts) = Status == LpStatus.Optimal ? (vectors.Duals, vectors.ReducedCosts) : ([], []);
        Certificate = Status == LpStatus.Infeasible ? vectors.Certificate : [];
        Ray = Status == LpStatus.Unbounded ? vectors.Ray : [];
        (RowBasis, ColumnBasis) = result.IsVertex ? (vectors.RowBasis, vectors.ColumnBasis) : ([], []);
    }

    /// <inheritdoc cref="LpResult.Status"/>
    public LpStatus Status => result.Status;

    /// <inheritdoc cref="LpResult.Objective"/>
    public double Objective => result.Objective;

    /// <inheritdoc cref="LpResult.Steps"/>
    public int Steps => result.Steps;

    /// <inheritdoc cref="LpResult.Pivots"/>
    public int Pivots => result.Pivots;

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

    /// <inheritdoc cref="LpOutput.RowBasis"/>
    public BasisStatus[] RowBasis { get; }

    /// <inheritdoc cref="LpOutput.ColumnBasis"/>
    public BasisStatus[] ColumnBasis { get; }
}
