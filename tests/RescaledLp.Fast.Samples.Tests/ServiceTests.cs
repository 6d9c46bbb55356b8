using System.ComponentModel.DataAnnotations;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using RescaledLp.Fast.Service;

namespace RescaledLp.Fast.Samples.Tests;

/// <summary>The sample service, over real HTTP on a free port of loopback. It has one solver, so losing it would show.</summary>
public sealed class ServiceTests : IAsyncLifetime, IDisposable
{
    private const string Workshop = """{ "maximize": true, "cost": [3, 2], "matrix": [[1, 1], [1, 3]], "rowUpper": [4, 6], "upper": [3, null] }""";

    private readonly WebApplication app = SolveService.Create(
    [
        "--urls=http://127.0.0.1:0", "--Logging:LogLevel:Default=Error",
        "--Limits:Rows=3", "--Limits:Columns=2", "--Limits:BodyBytes=2000", "--Limits:Solvers=1", "--Limits:TimeLimitMs=60000", "--Limits:Streams=2",
    ]);

    private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = false });

    public async Task InitializeAsync()
    {
        await app.StartAsync();
        client.BaseAddress = new Uri(app.Urls.Single());
    }

    public async Task DisposeAsync() => await app.DisposeAsync();

    public void Dispose() => client.Dispose();

    [Theory]
    [InlineData(Workshop, """{"status":"optimal","objective":11,"x":[3,1]}""", "duals")]
    [InlineData("""{"cost":[1],"matrix":[],"lower":[-2],"offset":5}""", """{"status":"optimal","objective":3,"x":[-2]}""", "duals")]
    [InlineData("""{"cost":[1],"matrix":[[1]],"rowUpper":[-1]}""", """{"status":"infeasible"}""", "certificate")]
    [InlineData("""{"cost":[1],"matrix":[[1]],"rowUpper":[1],"lower":[null]}""", """{"status":"unbounded"}""", "ray")]
    public async Task Each_answer_comes_with_its_proof(string body, string expected, string proof)
    {
        JsonNode answer = await PostAsync(body, HttpStatusCode.OK);
        Assert.All(JsonNode.Parse(expected)!.AsObject(), member => Assert.Equal(member.Value!.ToJsonString(), answer[member.Key]?.ToJsonString()));
        Assert.Equal([proof], answer.AsObject().Select(member => member.Key).Intersect(["duals", "certificate", "ray"]));
    }

    [Theory]
    [InlineData("", "At $")]
    [InlineData("null", "must be an object")]
    [InlineData("[1]", "At $")]
    [InlineData("""{"cost":[1],"matrix":[[1""", "At $.matrix[0]")]
    [InlineData("""{"cost":[1]}""", "matrix")]
    [InlineData("""{"cost":null,"matrix":[]}""", "At $.cost")]
    [InlineData("""{"cost":[1,"two"],"matrix":[]}""", "At $.cost[1]")]
    [InlineData("""{"cost":[1],"matrix":[[null]]}""", "At $.matrix[0][0]")]
    [InlineData("""{"cost":[1],"matrix":[],"uper":[1]}""", "uper")]
    [InlineData("""{"cost":[1],"matrix":[],"cost":[2]}""", "Duplicate")]
    [InlineData("""{"cost":[1],"matrix":[[1],null]}""", "matrix[1] must have 1 entries")]
    [InlineData("""{"cost":[1],"matrix":[[1,2]]}""", "matrix[0] must have 1 entries")]
    [InlineData("""{"cost":[1],"matrix":[[1]],"rowLower":[1,2]}""", "RowLower has 2 entries")]
    [InlineData("""{"cost":[1],"matrix":[[1e999]]}""", "row 0, column 0")]
    [InlineData("""{"cost":[1],"matrix":[],"timeLimitMs":0}""", "timeLimitMs")]
    [InlineData("""{"cost":[1],"matrix":[],"timeLimitMs":1e300}""", "at most 60000")]
    public async Task A_malformed_request_is_told_its_fault_and_the_next_is_served(string body, string detail)
    {
        Assert.Contains(detail, (string?)(await PostAsync(body, HttpStatusCode.BadRequest))["detail"]);
        Assert.Equal(11, (double)(await PostAsync(Workshop, HttpStatusCode.OK))["objective"]!);
    }

    [Theory]
    [InlineData("""{"cost":[1,1,1],"matrix":[]}""", 0, "is 0×3, and the limit is 3×2")]
    [InlineData("""{"cost":[1],"matrix":[[1],[1],[1],[1]]}""", 0, "is 4×1, and the limit is 3×2")]
    [InlineData(Workshop, 2001, "2000 bytes")]
    public async Task A_request_past_a_size_limit_is_told_the_limit(string body, int length, string detail) =>
        Assert.Contains(detail, (string?)(await PostAsync(body.PadLeft(length), HttpStatusCode.RequestEntityTooLarge))["detail"]);

    [Fact]
    public async Task A_stream_goes_on_from_its_own_basis_until_newer_streams_push_it_out()
    {
        async Task<bool> IsWarm(string stream, int cost)
        {
            JsonNode answer = await PostAsync(
                $$"""{"stream":"{{stream}}","maximize":true,"cost":[{{cost}},2],"matrix":[[1,1],[1,3]],"rowUpper":[4,6]}""", HttpStatusCode.OK);
            Assert.Equal(cost == 1 ? 5 : 4 * cost, (double)answer["objective"]!, 1e-9);
            return (int)answer["pivots"]! == 0;
        }

        bool[] warm = [await IsWarm("a", 3), await IsWarm("b", 1), await IsWarm("a", 4), await IsWarm("c", 1), await IsWarm("a", 5), await IsWarm("b", 1)];
        Assert.Equal([false, false, true, false, true, false], warm);
        await PostAsync(Workshop.Insert(1, $"\"stream\": \"{new string('s', 101)}\","), HttpStatusCode.BadRequest);
    }

    [Fact]
    public async Task A_wrong_media_type_method_or_path_gets_problem_details()
    {
        await ReadAsync(client.PostAsync("/solve", new StringContent(Workshop)), HttpStatusCode.UnsupportedMediaType);
        await ReadAsync(client.GetAsync("/solve"), HttpStatusCode.MethodNotAllowed);
        await ReadAsync(client.GetAsync("/other"), HttpStatusCode.NotFound);
    }

    [Fact]
    public async Task A_deadline_that_passes_in_the_solve_gives_a_status_and_no_answer() => Assert.Equal(
        """{"status":"time_limit","steps":0,"pivots":0}""", (await PostAsync(WithTimeLimit("1e-6"), HttpStatusCode.OK)).ToJsonString());

    [Fact]
    public async Task While_every_solver_is_busy_a_request_waits_until_its_deadline_or_until_its_client_leaves()
    {
        var pool = app.Services.GetRequiredService<SolverPool>();
        LpSolver taken = (await pool.RentAsync(TimeSpan.Zero, default))!;
        using var leaving = new CancellationTokenSource();
        Task abandoned = client.PostAsync("/solve", Json(Workshop), leaving.Token);
        Task<JsonNode> patient = PostAsync(Workshop, HttpStatusCode.OK);
        await PostAsync(WithTimeLimit("30"), HttpStatusCode.ServiceUnavailable);
        await leaving.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => abandoned);
        Assert.False(patient.IsCompleted);
        pool.Return(taken);
        Assert.Equal("optimal", (string?)(await patient)["status"]);
    }

    [Fact]
    public Task Concurrent_good_and_bad_requests_each_get_their_own_answer() =>
        Parallel.ForAsync(1, 301, new ParallelOptions { MaxDegreeOfParallelism = 24 }, async (i, _) =>
        {
            bool isBad = i % 3 == 0;
            JsonNode answer = await PostAsync(
                $$"""{"cost":[1,2],"matrix":[[1,{{(isBad ? "1e999" : "1")}}]],"rowLower":[{{i}}]}""",
                isBad ? HttpStatusCode.BadRequest : HttpStatusCode.OK);
            Assert.Equal(isBad ? null : i, (double?)answer["objective"]);
        });

    [Fact]
    public void A_limit_that_makes_no_sense_stops_the_start() =>
        Assert.Contains("Solvers", Assert.Throws<ValidationException>(() => SolveService.Create(["--Limits:Solvers=0"])).Message);

    private static string WithTimeLimit(string milliseconds) => Workshop.Insert(1, $"\"timeLimitMs\": {milliseconds},");

    private static StringContent Json(string body) => new(body, Encoding.UTF8, "application/json");

    private static async Task<JsonNode> ReadAsync(Task<HttpResponseMessage> sent, HttpStatusCode expected)
    {
        using HttpResponseMessage response = await sent;
        string text = await response.Content.ReadAsStringAsync();
        Assert.True(response.StatusCode == expected, $"{response.StatusCode}: {text}");
        Assert.Equal(expected == HttpStatusCode.OK ? "application/json" : "application/problem+json", response.Content.Headers.ContentType?.MediaType);
        return JsonNode.Parse(text)!;
    }

    private Task<JsonNode> PostAsync(string body, HttpStatusCode expected) => ReadAsync(client.PostAsync("/solve", Json(body)), expected);
}
