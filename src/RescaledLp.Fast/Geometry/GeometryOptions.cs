namespace RescaledLp.Fast;

/// <summary>How classes are separated and polytopes rounded. When to give up is said for each call, in <see cref="SolveLimits"/>.</summary>
public sealed record GeometryOptions
{
    /// <inheritdoc cref="ConeOptions.Threads"/>
    public int Threads { get; init => field = SolverGuard.RequireThreads(value, nameof(Threads)); } = 1;
}
