using System.CommandLine;
using RescaledLp.Fast.Bench;

var root = new RootCommand("Benchmarks of RescaledLp.Fast. Build them with -c Release.")
{
    ReportCommands.Report(),
    LatencyCommands.Latency(),
    ReportCommands.Dry(),
    PaperPlots.Command(),
};
return root.Parse(args).Invoke();
