using System.Diagnostics;
using System.Net.Http.Headers;
using System.Text.Json;
using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Bench;

/// <summary>The sample service under a closed-loop load on loopback, beside the bare solver on the same program.</summary>
internal static class ServiceSection
{
    private const int Rows = 64, Columns = 8, MostCalls = 30_000;
    private const double MostSeconds = 2;

    private static readonly int[] ClientCounts = [1, 8];

    public static string Measure(LatencyRun run)
    {
        DenseLp program = LpFamilies.Make("polytope", Rows, Columns, seed: 1);
        PreparedSolve bare = PreparedSolve.Lp("LP `polytope`", program);
        var table = new Table("Caller", "Calls", "Calls a second", "p50", "p99", "p99.9");
        void AddRow(string name, int callers, Func<Task> call)
        {
            var (samples, seconds) = Load(callers, run.Count(MostCalls), call);
            table.Add([name, $"{samples.Count:N0}", Figures.Number(samples.Count / seconds), .. samples.Cells(0.5, 0.99, 0.999)]);
        }

        AddRow("the bare solver, 1 thread", 1, () =>
        {
            bare.Solve();
            return Task.CompletedTask;
        });

        using var service = new ChildProcess("RescaledLp.Fast.Service", "--urls=http://127.0.0.1:0");
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = Address(service) };
        byte[] body = Body(program);

        // The web server and the client, unlike the solver, start as unoptimised code.
        Load(1, run.Count(MostCalls), () => PostAsync(client, body));
        Load(ClientCounts[^1], run.Count(MostCalls), () => PostAsync(client, body));
        foreach (int clients in ClientCounts)
        {
            AddRow($"the service, {clients} at a time", clients, () => PostAsync(client, body));
        }

        return $"{table}\n\nEvery call solves the {bare.Name}, which is {Figures.Bytes(body.Length)} of JSON. The load comes from a second "
            + $"process on the same cores. Each client sends its next request when the last is answered, for at most {MostSeconds} s "
            + $"or {MostCalls:N0} calls in all, after two such rounds that are not counted.";
    }

    private static (Samples Samples, double Seconds) Load(int callers, int mostCalls, Func<Task> call)
    {
        var clock = Stopwatch.StartNew();
        async Task<List<double>> CallInTurn()
        {
            List<double> times = [];
            while (Interlocked.Decrement(ref mostCalls) >= 0 && clock.Elapsed.TotalSeconds < MostSeconds)
            {
                long start = Stopwatch.GetTimestamp();
                await call();
                times.Add(Stopwatch.GetElapsedTime(start).TotalSeconds);
            }

            return times;
        }

        List<double>[] all = Task.WhenAll(Enumerable.Range(0, callers).Select(_ => CallInTurn()).ToArray()).GetAwaiter().GetResult();
        double seconds = clock.Elapsed.TotalSeconds;
        return (new Samples(all.SelectMany(times => times)), seconds);
    }

    private static async Task PostAsync(HttpClient client, byte[] body)
    {
        using var content = new ByteArrayContent(body) { Headers = { ContentType = new MediaTypeHeaderValue("application/json") } };
        using HttpResponseMessage response = await client.PostAsync("/solve", content);
        string answer = await response.Content.ReadAsStringAsync();
        if (!answer.Contains("\"status\":\"optimal\"", StringComparison.Ordinal))
        {
            throw new InvalidOperationException($"The service answered {answer}");
        }
    }

    /// <summary>The service picks a free port, and logs it.</summary>
    private static Uri Address(ChildProcess service)
    {
        while (true)
        {
            if (service.ReadLine().Split("Now listening on: ") is [_, string address])
            {
                return new Uri(address);
            }
        }
    }

    private static byte[] Body(DenseLp program) => JsonSerializer.SerializeToUtf8Bytes(new
    {
        cost = program.Cost,
        matrix = Enumerable.Range(0, Rows).Select(i => program.Program.Matrix.Row(i).ToArray()),
        rowLower = program.RowLower,
        lower = new double?[Columns],
    });
}
