using System.Text.Json;

namespace RescaledLp.Fast.Service;

/// <summary>An answer with its proof. What the status does not have is left out.</summary>
internal sealed record SolveResponse(string Status, int Steps, int Pivots)
{
    public double? Objective { get; init; }

    public double[]? X { get; init; }

    public double[]? Duals { get; init; }

    public double[]? Certificate { get; init; }

    public double[]? Ray { get; init; }

    public static SolveResponse Solve(LpSolver solver, in LinearProgram program, SolveLimits limits, LpWarmStart? start)
    {
        int rows = program.Matrix.Rows, columns = program.Matrix.Columns;
        double[] x = new double[columns], ray = new double[columns], duals = new double[rows], certificate = new double[rows];
        LpResult result = solver.Solve(program, new LpOutput { X = x, Duals = duals, Certificate = certificate, Ray = ray }, limits, start);
        var response = new SolveResponse(JsonNamingPolicy.SnakeCaseLower.ConvertName(result.Status.ToString()), result.Steps, result.Pivots);
        return result.Status switch
        {
            LpStatus.Optimal => response with { Objective = result.Objective, X = x, Duals = duals },
            LpStatus.Infeasible => response with { Certificate = certificate },
            LpStatus.Unbounded => response with { X = x, Ray = ray },
            _ => response,
        };
    }
}
