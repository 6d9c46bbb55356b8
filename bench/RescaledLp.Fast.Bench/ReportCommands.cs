using System.CommandLine;

namespace RescaledLp.Fast.Bench;

/// <summary>The commands <c>report</c> and <c>dry</c>.</summary>
internal static class ReportCommands
{
    private static readonly (string Name, Action<SuiteRun> Measure)[] Sections =
    [
        ("cones", SolverSections.MeasureCones),
        ("lps", SolverSections.MeasurePrograms),
        ("kernels", KernelsSection.Measure),
        ("methods", MethodsSection.Measure),
        ("threads", ThreadsSection.Measure),
        ("warm-starts", WarmStartSection.Measure),
        ("netlib", NetlibSection.Measure),
        ("rows", RowsSection.Measure),
    ];

    public static Command Report()
    {
        var sections = new Argument<string[]>("sections") { Description = "The sections to measure. The default is all of them." };
        sections.AcceptOnlyFromAmong([.. Sections.Select(section => section.Name)]);
        var print = new Option<bool>("--print") { Description = "Print the tables, and leave the docs as they are." };
        var netlib = new Option<DirectoryInfo>("--netlib") { Description = "A folder of MPS files. Without it, Netlib is not measured." };
        netlib.AcceptExistingOnly();
        var command = new Command("report", "Measure, and rewrite the tables and plots in the docs.") { sections, print, netlib };
        command.SetAction(parsed =>
        {
            string[] chosen = parsed.GetValue(sections) ?? [];
            string? root = FindCheckout();
            if (chosen.Contains("netlib") && parsed.GetValue(netlib) is null)
            {
                return Refuse("The section netlib needs --netlib FOLDER.");
            }

            if (root is null && !parsed.GetValue(print))
            {
                return Refuse("This program is not inside a checkout, so there are no docs to rewrite. Pass --print.");
            }

            Report report = Measure(new Meter(isDry: false), chosen, parsed.GetValue(netlib));
            return parsed.GetValue(print) || report.Publish(root!) ? 0 : 1;
        });
        return command;
    }

    public static Command Dry()
    {
        var command = new Command("dry", "Run every benchmark once at its small sizes, to show that it works. The times mean nothing.");
        command.SetAction(_ =>
        {
            Measure(new Meter(isDry: true), [], null);
            LatencyCommands.RunDry();
        });
        return command;
    }

    private static Report Measure(Meter meter, string[] sections, DirectoryInfo? netlib)
    {
        var run = new SuiteRun(meter, new Report(), netlib);
        HardwareSection.Measure(run);
        foreach (var (name, measure) in Sections.Where(section => sections.Length == 0 || sections.Contains(section.Name)))
        {
            Console.WriteLine($"\nThe section {name} took {Figures.Time(Meter.Clock(() => measure(run)))}.");
        }

        SolverSections.SumUp(run);
        return run.Report;
    }

    public static string? FindCheckout()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "RescaledLp.Fast.sln")))
        {
            folder = folder.Parent;
        }

        return folder?.FullName;
    }

    public static int Refuse(string message)
    {
        Console.Error.WriteLine(message);
        return 2;
    }
}
