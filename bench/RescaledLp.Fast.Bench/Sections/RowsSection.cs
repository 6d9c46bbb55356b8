using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Bench;

/// <summary>How memory and the cost of a solve grow with the rows.</summary>
internal static class RowsSection
{
    private const int Columns = 50;

    public static void Measure(SuiteRun run)
    {
        var table = new Table("Size", "Problem", "Workspace", "Over A's size", "Solve", "Pass", "Gram", "Solve in passes");
        foreach (int rows in run.Meter.Sizes(1000, 10_000, 100_000, 1_000_000))
        {
            var shape = new Shape(rows, Columns);
            DenseLp lp = LpFamilies.Make("polytope", rows, Columns, Shape.Seed);
            var (pass, gram) = TimeKernels(run.Meter, lp.Matrix);
            void Add(string problem, long bytes, Solved solved) => table.Add(
                $"{shape}", problem, Figures.Bytes(bytes), Figures.Ratio(bytes / (8.0 * rows * Columns)),
                Figures.Time(solved.Timing.Seconds), Figures.Time(pass), Figures.Time(gram), Figures.Number(solved.Timing.Seconds / pass));
            Add("cone `needle`", ConeSolver.WorkspaceBytes(rows, Columns), OurSolvers.TimeCone(run.Meter, "needle", shape));
            Add("LP `polytope`", LpSolver.WorkspaceBytes(rows, Columns), OurSolvers.TimeLp(run.Meter, lp).Solved);
        }

        run.Report.Add("rows", table);
    }

    private static (double Pass, double Gram) TimeKernels(Meter meter, double[,] matrix)
    {
        KernelRig rig = KernelRig.Create(Engine.VectorBits, matrix);
        return (meter.Time(rig.Times).Seconds, meter.Time(rig.Gram).Seconds);
    }
}
