namespace RescaledLp.Fast;

/// <summary>How a linear program is solved. When to give up is said for each solve, in <see cref="SolveLimits"/>.</summary>
public sealed record LpOptions
{
    internal static readonly LpOptions Default = new();

    /// <summary>The method. The default solves every model.</summary>
    public LpMethod Method
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(Method), value, "There is no such method.");
    }

    /// <inheritdoc cref="ConeOptions.Threads"/>
    public int Threads { get; init => field = SolverGuard.RequireThreads(value, nameof(Threads)); } = 1;

    /// <summary>Called on the solving thread as the solve goes on.</summary>
    public Action<LpProgress>? Progress { get; init; }
}

/// <summary>The methods for linear programs.</summary>
public enum LpMethod
{
    /// <summary>A homogeneous self-dual predictor-corrector. It is not from the paper.</summary>
    PrimalDual,

    /// <summary>The paper's route: a series of cones. It is slower, and stops without an answer on some hard models.</summary>
    Reduction,
}

/// <summary>Where the solve of a linear program stands. None of it is proven.</summary>
public readonly record struct LpProgress
{
    /// <summary>The steps taken so far.</summary>
    public int Step { get; internal init; }

    /// <summary>The objective at the present point, which may not be feasible yet.</summary>
    public double Objective { get; internal init; }

    /// <summary>An estimate of the objective's relative distance from the optimum.</summary>
    public double Gap { get; internal init; }
}
