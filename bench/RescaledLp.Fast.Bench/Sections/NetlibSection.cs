using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Bench;

/// <summary>Sparse models from a folder of MPS files against the peers: where a dense solver loses.</summary>
internal static class NetlibSection
{
    public static void Measure(SuiteRun run)
    {
        if (run.Netlib is null)
        {
            Console.WriteLine("\nNetlib is skipped, as no folder was given.");
            return;
        }

        var models = run.Netlib.GetFiles("*.mps*").Select(file => (file.Name, Lp: Copy(ModelFile.Read(file.FullName).ToProgram())));
        var table = new Table(["Model", "Size", .. Match.Headings]);
        List<double> speedUps = [];
        foreach (var (name, lp) in models.OrderBy(model => model.Lp.Matrix.Length))
        {
            string[] cells = [.. Match.Headings.Select((_, column) => column == 1 ? "no optimum" : Figures.Missing)];
            if (OurSolvers.TryTimeLp(run.Meter, lp) is var (ours, optimum))
            {
                var match = new Match(ours, PeerRace.Run(run.Meter, [Formulation.OfProgram(lp, optimum)]));
                cells = match.Cells;
                if (match.SpeedUp is double speedUp)
                {
                    speedUps.Add(speedUp);
                }
            }

            table.Add([name.Split('.')[0], $"{new Shape(lp.Rows, lp.Columns)}", .. cells]);
        }

        string summary = $"The best peer is faster on {speedUps.Count(ratio => ratio < 1)} of the {speedUps.Count} models that both sides "
            + $"solved. The mean speed-up is {Figures.Ratio(Figures.GeometricMean(speedUps))}.";
        Console.WriteLine($"\n{summary}");
        run.Report.Add("netlib", summary, table);
    }

    private static DenseLp Copy(LinearProgram program)
    {
        var matrix = new double[program.Matrix.Rows, program.Matrix.Columns];
        for (int i = 0; i < program.Matrix.Rows; i++)
        {
            program.Matrix.Row(i).CopyTo(MatrixView.Flatten(matrix)[(i * program.Matrix.Columns)..]);
        }

        return new(matrix, [.. program.Cost], [.. program.RowLower], [.. program.RowUpper], [.. program.Lower], [.. program.Upper])
        {
            Offset = program.Offset,
            Maximize = program.Maximize,
        };
    }
}
