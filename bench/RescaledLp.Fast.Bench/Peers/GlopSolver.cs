using Google.OrTools.Init;
using Google.OrTools.LinearSolver;
using Parameters = Google.OrTools.LinearSolver.MPSolverParameters;

namespace RescaledLp.Fast.Bench;

/// <summary>
/// GLOP, which has no C interface. The model is built in native memory once, outside the timing, and every solve loads GLOP from it.
/// </summary>
internal sealed class GlopSolver : IPeerSolver
{
    private readonly Solver solver = new("bench", Solver.OptimizationProblemType.GLOP_LINEAR_PROGRAMMING);
    private readonly Parameters parameters = new();
    private readonly Google.OrTools.LinearSolver.Variable[] variables;
    private readonly Google.OrTools.LinearSolver.Constraint[] rows;
    private Solver.ResultStatus status;

    public GlopSolver(SparseLp lp)
    {
        variables = [.. lp.Lower.Zip(lp.Upper, (lower, upper) => solver.MakeNumVar(lower, upper, ""))];
        rows = [.. lp.RowLower.Zip(lp.RowUpper, solver.MakeConstraint)];
        Objective objective = solver.Objective();
        for (int j = 0; j < lp.Columns; j++)
        {
            objective.SetCoefficient(variables[j], lp.Cost[j]);
            for (int entry = lp.Starts[j]; entry < lp.Starts[j + 1]; entry++)
            {
                rows[lp.RowIndices[entry]].SetCoefficient(variables[j], lp.Values[entry]);
            }
        }

        parameters.SetIntegerParam(Parameters.IntegerParam.INCREMENTALITY, (int)Parameters.IncrementalityValues.INCREMENTALITY_OFF);
    }

    public static string Version() => OrToolsVersion.VersionString();

    public void Configure(PeerMethod method, bool presolve, double seconds)
    {
        var algorithm = method == PeerMethod.DualSimplex ? Parameters.LpAlgorithmValues.DUAL : Parameters.LpAlgorithmValues.PRIMAL;
        var presolving = presolve ? Parameters.PresolveValues.PRESOLVE_ON : Parameters.PresolveValues.PRESOLVE_OFF;
        parameters.SetIntegerParam(Parameters.IntegerParam.LP_ALGORITHM, (int)algorithm);
        parameters.SetIntegerParam(Parameters.IntegerParam.PRESOLVE, (int)presolving);

        // Zero stands for no limit.
        solver.SetTimeLimit(double.IsFinite(seconds) ? (long)Math.Ceiling(1000 * seconds) : 0);
    }

    public void Solve()
    {
        solver.Reset();
        status = solver.Solve(parameters);
    }

    public PeerAnswer ReadAnswer() => status switch
    {
        Solver.ResultStatus.OPTIMAL =>
            new(PeerStatus.Optimal, [.. variables.Select(variable => variable.SolutionValue())], [.. rows.Select(row => row.DualValue())]),
        Solver.ResultStatus.INFEASIBLE or Solver.ResultStatus.UNBOUNDED => new(PeerStatus.NoOptimum, [], []),
        _ => new(PeerStatus.Stopped, [], []),
    };

    public void Dispose()
    {
        parameters.Dispose();
        solver.Dispose();
    }
}
