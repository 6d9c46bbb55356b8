namespace RescaledLp.Fast;

/// <summary>How a cone is solved. When to give up is said for each solve, in <see cref="SolveLimits"/>.</summary>
public sealed record ConeOptions
{
    internal static readonly ConeOptions Default = new();

    /// <summary>How nearly a certificate must cancel the rows, as a share of their weighted length. Rounding allows about 1e-15.</summary>
    public double Tolerance
    {
        get;
        init => field = value is > 0 and < 1 ? value : throw new ArgumentOutOfRangeException(nameof(Tolerance), value, "A tolerance lies between 0 and 1.");
    } = 1e-12;

    /// <summary>The most threads that one solve uses. More than one borrows from the thread pool, and pays only on large problems.</summary>
    public int Threads { get; init => field = SolverGuard.RequireThreads(value, nameof(Threads)); } = 1;
}
