namespace RescaledLp.Fast;

/// <summary>How <see cref="ModelFile"/> reads a model.</summary>
public sealed record ModelReadOptions
{
    // Leaves the runtime room in a process that is capped at 1 GB.
    internal const int DefaultMegabytes = 768;

    /// <summary>Whether to read integer and binary variables as continuous ones. By default a file that has any is refused.</summary>
    public bool RelaxIntegers { get; init; }

    /// <summary>The most memory, in units of 2²⁰ bytes, that the model and a dense solve of it may need. The default is 768.</summary>
    public int MaxMegabytes
    {
        get;
        init => field = value > 0 ? value : throw new ArgumentOutOfRangeException(nameof(MaxMegabytes), value, "The limit must be positive.");
    } = DefaultMegabytes;

    /// <summary>Hears, with its place, whatever is ignored or may not mean what its author intended. It is called at most 21 times.</summary>
    public Action<string>? Warning { get; init; }

    /// <summary>What messages call <see cref="RelaxIntegers"/>.</summary>
    internal string RelaxName { get; init; } = $"{nameof(ModelReadOptions)}.{nameof(RelaxIntegers)}";

    /// <summary>What messages call <see cref="MaxMegabytes"/>.</summary>
    internal string MaxMegabytesName { get; init; } = $"{nameof(ModelReadOptions)}.{nameof(MaxMegabytes)}";
}
