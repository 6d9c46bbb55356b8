using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Bench;

/// <summary>Sparse models from a folder of MPS files, from a cold start, against HiGHS and Clp.</summary>
internal static class NetlibSection
{
    public static void MeasureSmall(SuiteRun run) => Measure(run, run.Netlib, "netlib", "Smaller Netlib models");

    public static void MeasureLarge(SuiteRun run) => Measure(run, run.NetlibLarge, "netlib-large", "Larger Netlib models");

    private static void Measure(SuiteRun run, DirectoryInfo? folder, string marker, string subject)
    {
        if (folder is null)
        {
            Console.WriteLine($"\nThe section {marker} is skipped, as no folder was given.");
            return;
        }

        var models = folder.GetFiles("*.mps*").Where(file => run.Wants(file.Name))
            .Select(file => (Name: file.Name.Split('.')[0], Lp: SparseLp.Copy(ModelFile.Read(file.FullName).ToSparseProgram())));
        var standings = new Standings("Model", Peer.WithCInterface);
        foreach (var (name, lp) in models.OrderBy(model => model.Lp.Values.Length))
        {
            standings.Add(name, lp, OurSolvers.TryTimeLp(run.Meter, new OurLpSolver(lp, null, isWarm: false)) is var (ours, optimum)
                ? run.Against(marker, name, ours, () => PeerRace.Run(run.Meter, [Formulation.OfProgram(lp, optimum)], Peer.WithCInterface))
                : null);
        }

        standings.Publish(run.Report, marker, subject);
    }
}
