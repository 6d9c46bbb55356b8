namespace RescaledLp.Fast.Hosting;

/// <summary>Made-up problems that between them take every path of the default methods, so that the runtime compiles it.</summary>
internal static class Rehearsal
{
    /// <summary>Thin enough that the eager method folds its factor into the rows twice.</summary>
    private const double ThinMargin = 1e-10;

    /// <summary>Far enough from 1 that the rows are packed again, and then in the scaling that ignores units.</summary>
    internal const double WildUnit = 1e-30;

    /// <summary>Enough for a few rescalings.</summary>
    private const int SpectralSteps = 20;

    /// <summary>The widths leave every remainder of a tile, and the last size is large enough for its passes to run in chunks.</summary>
    private static readonly (int Rows, int Columns)[] Sizes = [(24, 3), (48, 7), (64, 11), (96, 15), (128, 21), (160, 29), (1800, 48)];

    public static void Run()
    {
        SolveOddCones();
        ConeRehearsal.Run();
        ProgramRehearsal.RunLong();
        PresolveRehearsal.Run();
        EditModel();
        foreach ((int rows, int columns) in Sizes)
        {
            var random = new Random(rows);
            SolveCones(rows, columns, random);
            ProgramRehearsal.Run(rows, columns, random);
            ProgramRehearsal.Run(columns, rows, random);
        }
    }

    private static void SolveCones(int rows, int columns, Random random)
    {
        var solver = new ConeSolver(rows, columns);
        var start = new ConeWarmStart(rows, columns);
        double[] x = new double[columns], certificate = new double[rows];
        double[,] thin = Needle(rows, columns, ThinMargin, random), empty = Draw(rows, columns, random);
        solver.Solve(thin, x, certificate, start: start);
        solver.Solve(empty, x, certificate, start: start);
        solver.Solve(Needle(rows, columns, 0, random), x, certificate);
        solver.Solve(thin, x, certificate, new SolveLimits { MaxSteps = 1, TimeLimit = TimeSpan.FromHours(1) });
        solver.Solve(thin, x, certificate, new SolveLimits { TimeLimit = TimeSpan.Zero });

        // What the eager method hands over to.
        var spectral = new ConeSolver(rows, columns, new ConeOptions { Method = ConeMethod.Spectral });
        spectral.Solve(thin, x, certificate, new SolveLimits { MaxSteps = SpectralSteps });
        spectral.Solve(empty, x, certificate, new SolveLimits { MaxSteps = SpectralSteps });
    }

    private static void EditModel()
    {
        var model = new LinearModel();
        Variable x = model.AddVariable("x"), y = model.AddVariable("y", upper: 1);
        Constraint row = model.Add(x <= 1);
        model.Maximize(x + y);
        model.Solve();
        row.SetCoefficient(y, 2);
        model.Solve();
        model.Remove(x);
        model.Solve();
    }

    private static void SolveOddCones()
    {
        Cone.Solve(new double[1, 1]);

        // Feasible, but only by a margin that hides in rounding until the columns are scaled.
        Cone.Solve(new[,] { { 1, WildUnit, 0 }, { -1, WildUnit, 0 }, { 0, 1, 1 } });
        Cone.Solve(new[,] { { 1, -1 }, { -1, Math.BitIncrement(1) } });
    }

    /// <summary>A cone around the vector of ones. Half of the rows have the given margin there, and the others a wide one.</summary>
    private static double[,] Needle(int rows, int columns, double margin, Random random)
    {
        double[,] matrix = Draw(rows, columns, random);
        for (int i = 0; i < rows; i++)
        {
            double shift = (i % 2 == 0 ? margin : random.NextDouble()) - Enumerable.Range(0, columns).Average(j => matrix[i, j]);
            for (int j = 0; j < columns; j++)
            {
                matrix[i, j] += shift;
            }
        }

        return matrix;
    }

    internal static double[,] Draw(int rows, int columns, Random random)
    {
        double[,] matrix = new double[rows, columns];
        foreach (ref double entry in MatrixView.Flatten(matrix))
        {
            entry = random.NextDouble() - 0.5;
        }

        return matrix;
    }
}
