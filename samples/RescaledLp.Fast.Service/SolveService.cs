using System.ComponentModel.DataAnnotations;
using System.Diagnostics;
using System.Text.Json;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace RescaledLp.Fast.Service;

/// <summary>POST /solve answers a linear program, from its stream's last basis if it names one. Every refusal is a problem-details document.</summary>
internal static class SolveService
{
    /// <summary>The service has no authentication, so it stays on loopback unless <c>--urls</c> says otherwise.</summary>
    private const string DefaultUrl = "http://127.0.0.1:5080";

    /// <summary>Names are kept between requests, so their length is limited.</summary>
    private const int LongestStreamName = 100;

    public static WebApplication Create(string[] args)
    {
        WebApplicationBuilder builder = WebApplication.CreateSlimBuilder(args);
        ServiceLimits limits = builder.Configuration.GetSection("Limits").Get<ServiceLimits>() ?? new();
        Validator.ValidateObject(limits, new ValidationContext(limits), validateAllProperties: true);
        builder.WebHost.UseUrls(builder.Configuration[WebHostDefaults.ServerUrlsKey] ?? DefaultUrl);
        builder.WebHost.ConfigureKestrel(kestrel => kestrel.Limits.MaxRequestBodySize = limits.BodyBytes);

        // A line of log for each request would cost more than a small solve.
        builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning);
        builder.Services.AddProblemDetails().AddSingleton(limits).AddSingleton(new SolverPool(limits)).AddSingleton(new WarmStarts(limits));

        WebApplication app = builder.Build();
        app.UseExceptionHandler().UseStatusCodePages();
        app.MapPost("/solve", HandleAsync);
        return app;
    }

    private static async Task<IResult> HandleAsync(HttpRequest http, SolverPool pool, WarmStarts starts, ServiceLimits limits, CancellationToken aborted)
    {
        if (!http.HasJsonContentType())
        {
            return Refuse(Status415UnsupportedMediaType, "Send the program as application/json.");
        }

        try
        {
            SolveRequest? request = await JsonSerializer.DeserializeAsync(http.Body, ServiceJson.Default.SolveRequest, aborted);
            return request is null ? Refuse(Status400BadRequest, "The body must be an object.") : await SolveAsync(request, pool, starts, limits, aborted);
        }
        catch (JsonException error)
        {
            return Refuse(Status400BadRequest, $"At {error.Path}: {error.Message}");
        }
        catch (BadHttpRequestException error)
        {
            return Refuse(error.StatusCode, error.Message);
        }
        catch (ArgumentException error)
        {
            return Refuse(Status400BadRequest, error.Message);
        }
    }

    private static async Task<IResult> SolveAsync(SolveRequest request, SolverPool pool, WarmStarts starts, ServiceLimits limits, CancellationToken aborted)
    {
        if (request.Matrix.Length > limits.Rows || request.Cost.Length > limits.Columns)
        {
            return Refuse(
                Status413PayloadTooLarge,
                $"The program is {request.Matrix.Length}×{request.Cost.Length}, and the limit is {limits.Rows}×{limits.Columns}.");
        }

        if (request.TimeLimitMs <= 0 || request.TimeLimitMs > limits.TimeLimitMs)
        {
            return Refuse(Status400BadRequest, $"timeLimitMs must be above 0 and at most {limits.TimeLimitMs}.");
        }

        if (request.Stream?.Length > LongestStreamName)
        {
            return Refuse(Status400BadRequest, $"stream must have at most {LongestStreamName} characters.");
        }

        // One deadline covers the wait for a solver and the solve.
        long started = Stopwatch.GetTimestamp();
        var allowed = TimeSpan.FromMilliseconds(request.TimeLimitMs ?? limits.TimeLimitMs);
        if (await pool.RentAsync(allowed, aborted) is not LpSolver solver)
        {
            return Refuse(Status503ServiceUnavailable, "Every solver stayed busy until the time limit.");
        }

        LpWarmStart? start = null;
        try
        {
            LinearProgram program = request.ToProgram();
            start = request.Stream is null ? null : starts.Rent(request.Stream);
            var remaining = new SolveLimits { TimeLimit = allowed - Stopwatch.GetElapsedTime(started), Cancellation = aborted };
            return Results.Json(SolveResponse.Solve(solver, program, remaining, start), ServiceJson.Default.SolveResponse);
        }
        finally
        {
            pool.Return(solver);
            if (start is not null)
            {
                starts.Return(request.Stream!, start);
            }
        }
    }

    private static IResult Refuse(int status, string detail) => Results.Problem(detail, statusCode: status);
}
