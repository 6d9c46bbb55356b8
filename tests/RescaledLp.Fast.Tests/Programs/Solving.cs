using RescaledLp.Fast.Families;
using RescaledLp.Fast.Kernels.Lanes;
using RescaledLp.Fast.Programs;

namespace RescaledLp.Fast.Tests.Programs;

/// <summary>Solves a program by both methods, and holds each answer to its proof and to what is known.</summary>
internal static class Solving
{
    /// <summary>AVX2 is enough to run the 512-bit lanes, as pairs of halves.</summary>
    private static readonly int[] Widths = Lanes256.IsSupported ? [128, 256, 512] : [128];

    /// <summary>Returns the answers of both methods at this machine's width.</summary>
    public static LpSolution[] AssertSolved(KnownLp known) => AssertSolved(known, Engine.VectorBits);

    /// <summary>Returns the answers of both methods at every width.</summary>
    public static LpSolution[] AssertSolvedAtEveryWidth(KnownLp known) => [.. Widths.SelectMany(width => AssertSolved(known, width))];

    public static LpSolution AssertSolved(KnownLp known, LpMethod method, int width)
    {
        DenseLp lp = known.Lp;
        LpSolution answer = new(Solver(lp.Rows, lp.Columns, new() { Method = method }, width), lp.Program, default);
        Assert.Equal((method, width, known.Status, null), (method, width, answer.Status, LpProofs.Fault(lp, answer)));
        Assert.InRange(answer.Residual, 0, 1e-7);
        if (!double.IsNaN(known.Objective))
        {
            Assert.Equal(known.Objective, answer.Objective, 1e-7 * (1 + Math.Abs(known.Objective)));
        }

        return answer;
    }

    private static LpSolution[] AssertSolved(KnownLp known, int width) => [.. Enum.GetValues<LpMethod>().Select(method => AssertSolved(known, method, width))];

    private static LpSolver Solver(int rows, int columns, LpOptions options, int width) => new(rows, columns, width switch
    {
        128 => new LpEngine<Lanes128>(options),
        256 => new LpEngine<Lanes256>(options),
        _ => new LpEngine<Lanes512>(options),
    });
}
