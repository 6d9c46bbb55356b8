using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace RescaledLp.Fast.Samples.Tests;

/// <summary>Other solvers read what <see cref="ModelFile.WriteMps(LinearModel, string)"/> writes, as docs/model-files.md says they do.</summary>
public sealed class PeerMpsTests : IDisposable
{
    private const string Highs = "libhighs.so.1";
    private const int HighsOptimal = 7;

    private static readonly string[] Names =
        ["x", "two words", "größe", "$cash", "*star", "OBJ", "SET", "RHS", "1e5", "100%", "a_name_that_is_longer_than_any_fixed_field", "y[1,2]"];

    private readonly string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid():N}.mps");

    public void Dispose() => File.Delete(path);

    [PeerFact]
    public void HiGHS_finds_the_same_optimum() => ForEachModel((_, optimum) => AssertNear(optimum, SolveByHighs()));

    [PeerFact("clp")]
    public void Clp_finds_the_same_optimum_when_it_is_told_the_sense() => ForEachModel((model, optimum) =>
        AssertNear(optimum, Run(@"Optimal objective (\S+)", "clp", path, model.ToProgram().Maximize ? "-maximize" : "-minimize", "-solve")));

    [PeerFact("glpsol")]
    public void GLPK_finds_the_same_optimum_with_the_sense_as_a_flag_and_the_constant_negated() => ForEachModel((model, optimum) =>
    {
        File.WriteAllText(path, File.ReadAllText(path).Replace("OBJSENSE\n    MAX\n", "", StringComparison.Ordinal));
        double found = Run(@"(?m)^s bas \d+ \d+ f f (\S+)", "glpsol", "--freemps", path, model.ToProgram().Maximize ? "--max" : "--min", "-w", "/dev/stdout");
        AssertNear(optimum - (2 * model.ToProgram().Offset), found);
    });

    // Clp prints ten digits, and the solvers' tolerances are 1e-7.
    private static void AssertNear(double expected, double found) => Assert.Equal(expected, found, 1e-6 * (1 + Math.Abs(expected)));

    /// <summary>Has every kind of bound and of row, all met at one point. Costs press only on finite bounds, so there is an optimum.</summary>
    private static LinearModel Draw(Random random, bool maximizes, double constant)
    {
        var model = new LinearModel();
        double[] point = [.. Names.Select(_ => Math.Round((8 * random.NextDouble()) - 4, 2))];
        LinearExpression cost = LinearExpression.Sum([]);
        foreach ((int j, string name) in Names.Index())
        {
            (double lower, double upper) = Sides(j + random.Next(2), point[j], random);
            Variable variable = model.AddVariable(name, lower, upper);
            cost += ((double.IsFinite(lower) ? random.NextDouble() : 0) - (double.IsFinite(upper) ? random.NextDouble() : 0)) * variable;
        }

        foreach ((int i, string name) in Names.Index())
        {
            double[] row = [.. Names.Select(_ => random.Next(3) == 0 ? random.NextDouble() - 0.5 : 0)];
            (double lower, double upper) = Sides(i, row.Zip(point, (a, x) => a * x).Sum(), random);
            model.Add(lower, LinearExpression.Sum(model.Variables.Select(variable => row[variable.Index] * variable)), upper, name);
        }

        model.AddVariable("unused");
        Action<LinearExpression> setObjective = maximizes ? model.Maximize : model.Minimize;
        setObjective(((maximizes ? -1 : 1) * cost) + constant);
        return model;
    }

    private static (double Lower, double Upper) Sides(int kind, double value, Random random) => (kind % 5) switch
    {
        0 => (value - random.NextDouble(), double.PositiveInfinity),
        1 => (double.NegativeInfinity, value + random.NextDouble()),
        2 => (value - random.NextDouble(), value + random.NextDouble()),
        3 => (double.NegativeInfinity, double.PositiveInfinity),
        _ => (value, value),
    };

    private static double Run(string optimumPattern, string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Match optimum = Regex.Match(output, optimumPattern);
        Assert.True(optimum.Success, output);
        return double.Parse(optimum.Groups[1].Value, CultureInfo.InvariantCulture);
    }

    private static byte[] CString(string text) => Encoding.UTF8.GetBytes(text + '\0');

    [DllImport(Highs)]
    private static extern nint Highs_create();

    [DllImport(Highs)]
    private static extern int Highs_setBoolOptionValue(nint highs, byte[] option, int value);

    [DllImport(Highs)]
    private static extern int Highs_readModel(nint highs, byte[] file);

    [DllImport(Highs)]
    private static extern int Highs_run(nint highs);

    [DllImport(Highs)]
    private static extern int Highs_getModelStatus(nint highs);

    [DllImport(Highs)]
    private static extern double Highs_getObjectiveValue(nint highs);

    [DllImport(Highs)]
    private static extern void Highs_destroy(nint highs);

    private void ForEachModel(Action<LinearModel, double> check)
    {
        var random = new Random(5);
        for (int k = 0; k < 12; k++)
        {
            LinearModel model = Draw(random, maximizes: k % 2 == 1, constant: k % 3 == 0 ? 12.5 : 0);
            ModelFile.WriteMps(model, path);
            check(model, model.Solve().Objective);
        }
    }

    private double SolveByHighs()
    {
        nint highs = Highs_create();
        try
        {
            Assert.Equal(0, Highs_setBoolOptionValue(highs, CString("output_flag"), 0));
            Assert.Equal(0, Highs_readModel(highs, CString(path)));
            Assert.Equal((0, HighsOptimal), (Highs_run(highs), Highs_getModelStatus(highs)));
            return Highs_getObjectiveValue(highs);
        }
        finally
        {
            Highs_destroy(highs);
        }
    }

    /// <summary>Runs on Linux x64, if the program is installed.</summary>
    private sealed class PeerFactAttribute : FactAttribute
    {
        public PeerFactAttribute(string? program = null)
        {
            string[] folders = Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? [];
            Skip = !OperatingSystem.IsLinux() || RuntimeInformation.ProcessArchitecture != Architecture.X64 ? "The peers run on Linux x64."
                : program is not null && !folders.Any(folder => File.Exists(Path.Combine(folder, program))) ? $"{program} is not installed."
                : null;
        }
    }
}
