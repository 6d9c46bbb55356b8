namespace RescaledLp.Fast.Bench;

/// <summary>A peer with one of its settings, and the time in which that gave a right answer.</summary>
internal sealed record PeerEntry(Peer Peer, string Form, PeerMethod Method, bool Presolve, double Seconds)
{
    public string Settings => Method switch
    {
        PeerMethod.DualSimplex => "dual simplex",
        PeerMethod.PrimalSimplex => "primal simplex",
        _ => "interior point",
    } + (Presolve ? ", presolve" : "");
}

/// <summary>Finds each peer's fastest settings that give a right answer to one problem, and times them.</summary>
internal static class PeerRace
{
    // A second heat is run only if no settings finish within the first limit. Its settings share a total, which bounds a hopeless race.
    private const double FirstLimit = 0.5, SecondHeatSeconds = 120;

    // Settings are given up once they fall this far behind the leader, which keeps hopeless ones cheap.
    private const double Margin = 1.15;

    // Anything as quick as this is cheap to follow to its end, so that small problems show every peer.
    private const double AlwaysAffordable = 0.04;

    // A single short solve is too noisy to rank by, so it is repeated for this long and the best time counts.
    private const double TrialSeconds = 0.01;

    /// <summary>The peers that finished, fastest first. Unless some are named, all take part.</summary>
    public static PeerEntry[] Run(Meter meter, IReadOnlyList<Formulation> forms, IReadOnlyList<Peer>? peers = null)
    {
        peers ??= Peer.Available;
        int settings = peers.Sum(peer => forms.Sum(form => 2 * peer.Methods(form.Lp).Length));
        foreach (double limit in (double[])[FirstLimit, SecondHeatSeconds / Math.Max(settings, 1)])
        {
            if (Heat(peers, forms, limit) is { Count: > 0 } finishers)
            {
                var timed = finishers.Select(entry => Time(meter, entry, forms.Single(form => form.Name == entry.Form)));
                return [.. timed.OfType<PeerEntry>().OrderBy(entry => entry.Seconds)];
            }
        }

        return [];
    }

    private static List<PeerEntry> Heat(IReadOnlyList<Peer> peers, IReadOnlyList<Formulation> forms, double limit)
    {
        List<PeerEntry> finishers = [];
        foreach (Peer peer in peers)
        {
            PeerEntry? best = null;
            foreach (Formulation form in forms)
            {
                // Presolve goes first, as on a large model it sets a tight limit for the rest.
                using IPeerSolver solver = peer.Open(form.Lp);
                foreach (var (method, presolve) in peer.Methods(form.Lp).SelectMany(method => new[] { (method, true), (method, false) }))
                {
                    solver.Configure(method, presolve, limit);
                    if (Trial(solver, form) is double seconds && (best is null || seconds < best.Seconds))
                    {
                        best = new(peer, form.Name, method, presolve, seconds);
                        limit = Math.Min(limit, Math.Max(AlwaysAffordable, Margin * seconds));
                    }
                }
            }

            if (best is not null)
            {
                finishers.Add(best);
            }
        }

        double leader = finishers.Min(entry => (double?)entry.Seconds) ?? 0;
        return finishers.FindAll(entry => entry.Seconds <= Math.Max(AlwaysAffordable, Margin * leader));
    }

    /// <summary>The best time of a few solves, or null if the first did not give a right answer.</summary>
    private static double? Trial(IPeerSolver solver, Formulation form)
    {
        double best = Meter.Clock(solver.Solve);
        if (!form.IsRight(solver.ReadAnswer()))
        {
            return null;
        }

        // The limit covers all these solves together, so one of them may have been cut short.
        for (int repeats = (int)Math.Min(TrialSeconds / best, 4); repeats > 0; repeats--)
        {
            double seconds = Meter.Clock(solver.Solve);
            best = solver.ReadAnswer().Status == PeerStatus.Stopped ? best : Math.Min(best, seconds);
        }

        return best;
    }

    private static PeerEntry? Time(Meter meter, PeerEntry entry, Formulation form)
    {
        if (entry.Seconds > Meter.LongSeconds)
        {
            return entry;
        }

        using IPeerSolver solver = entry.Peer.Open(form.Lp);
        solver.Configure(entry.Method, entry.Presolve, double.PositiveInfinity);
        double seconds = meter.Time(solver.Solve, isManaged: false).Seconds;
        if (form.IsRight(solver.ReadAnswer()))
        {
            return entry with { Seconds = seconds };
        }

        Console.Error.WriteLine($"{entry.Peer.Name} ({entry.Settings}) did not repeat its right answer, and is left out.");
        return null;
    }
}
