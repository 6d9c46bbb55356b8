using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Cones;

/// <summary>Runs the paper's loop with its rounding phase, and then measures the ball on the caller's rows.</summary>
internal sealed class ConeRounder
{
    private readonly ConeEngine engine;
    private readonly ConeSolver solver;

    public ConeRounder(int maxRows, int maxColumns, ConeOptions options)
    {
        if (options.Method is ConeMethod.Perceptron or ConeMethod.SmoothPerceptron
            || options.Rescaling is ConeRescaling.ThinHeaviest or ConeRescaling.None)
        {
            throw new ArgumentException(
                $"Rounding needs a method that lowers the potential and a rescaling with Δ = Θ(1/n), not {options.Method} with {options.Rescaling}.",
                nameof(options));
        }

        ConeMethod method = options.Method == ConeMethod.Eager ? ConeMethod.Spectral : options.Method;
        engine = ConeEngine.Create(options with { Method = method, Rounds = true });
        solver = new ConeSolver(maxRows, maxColumns, engine);
    }

    public ConeRounding Round(MatrixView matrix, SolveLimits limits)
    {
        int n = matrix.Columns;
        ConeSolution solution = solver.SolveAndCopy(matrix, limits);
        if (solution.Status != ConeStatus.Feasible)
        {
            return new ConeRounding(solution);
        }

        double[] center = new double[n];
        double[,] transform = new double[n, n];
        engine.ReadFrame(transform, center);
        double length = Length(center), margin = matrix.Rows == 0 ? 1 : LeastMargin(matrix, transform, center, engine.Budget);
        double ratio = 1 + (2 * length / margin);
        if (engine.Budget.Stop != Stop.None || !(margin > 0 && ratio <= ConeRounding.LargestRatioPerColumn * Math.Max(1, n)))
        {
            ConeResult stopped = solution.Result with { Status = engine.Budget.Stop.AsConeStatus(), Residual = double.NaN };
            return new ConeRounding(new ConeSolution(stopped, [], []));
        }

        return new ConeRounding(solution)
        {
            Transform = transform,
            Center = Array.ConvertAll(center, entry => entry / (length + margin)),
            InnerRadius = margin / (length + margin),
            Ratio = ratio,
        };
    }

    /// <summary>A lower bound on the distance from a point to the nearest wall Aᵢ·T·u = 0.</summary>
    private static double LeastMargin(MatrixView matrix, double[,] transform, double[] point, Budget budget)
    {
        int n = matrix.Columns;
        double roundoff = (n + 4) * Math.ScaleB(1, -52), least = double.MaxValue, length = Length(point);
        double[] wall = new double[n], lost = new double[n], sizes = new double[n];
        for (int i = 0; i < matrix.Rows && !budget.Interrupted(); i++)
        {
            TransformRow(matrix.Row(i), transform, wall, lost, sizes);
            double product = 0, wallLength = Length(wall);
            for (int k = 0; k < n; k++)
            {
                product += wall[k] * point[k];
            }

            double error = roundoff * (1 + (roundoff * Length(sizes) / wallLength));
            least = Math.Min(least, (product / wallLength) - (4 * error * length));
        }

        return least;
    }

    /// <summary>
    /// Writes a positive multiple of row·T, and of |row|·|T|. The product cancels by a factor of ρ, so what each operation rounds
    /// away is kept and added at the end.
    /// </summary>
    private static void TransformRow(ReadOnlySpan<double> row, double[,] transform, double[] wall, double[] lost, double[] sizes)
    {
        int exponent = int.MinValue;
        for (int j = 0; j < row.Length; j++)
        {
            (wall[j], lost[j], sizes[j]) = (0, 0, 0);
            exponent = row[j] == 0 || transform[j, j] == 0 ? exponent : Math.Max(exponent, Math.ILogB(row[j]) + Math.ILogB(transform[j, j]));
        }

        for (int j = 0; j < row.Length; j++)
        {
            double entry = Math.ScaleB(row[j], -exponent);
            for (int k = j; k < row.Length; k++)
            {
                double term = entry * transform[j, k], sum = wall[k] + term, added = sum - wall[k];
                lost[k] += Math.FusedMultiplyAdd(entry, transform[j, k], -term) + (wall[k] - (sum - added)) + (term - added);
                (wall[k], sizes[k]) = (sum, sizes[k] + Math.Abs(term));
            }

            wall[j] += lost[j];
        }
    }

    private static double Length(double[] vector) => Math.Sqrt(vector.Sum(entry => entry * entry));
}
