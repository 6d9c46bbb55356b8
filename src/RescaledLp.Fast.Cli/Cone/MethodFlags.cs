using System.CommandLine;

namespace RescaledLp.Fast.Cli;

/// <summary>The flags that choose among the cone methods. A flag that would have no effect is refused.</summary>
internal sealed class MethodFlags
{
    private readonly Option<ConeMethod?> method =
        Flag.Choice<ConeMethod>("--method", "The default is eager, the fastest. The others are the initial phases of the paper's loop.");

    private readonly Option<ConeRescaling?> rescaling =
        Flag.Choice<ConeRescaling>("--rescaling", "The rescaling, for every method but eager. The default is multi-rank.");

    private readonly Option<bool> literal = new("--literal")
    {
        Description = "Use the paper's own step sizes and α, with no line search.",
        Arity = ArgumentArity.Zero,
    };

    private readonly Option<int?> seed = Flag.Whole("--seed", "The seed for --rescaling thin-random. The default is 0.", least: 0);

    private readonly Option<bool> round = new("--round")
    {
        Description = "Also give coordinates in which the cone is well rounded, by --method spectral (the default) or gradient.",
        Arity = ArgumentArity.Zero,
    };

    public MethodFlags(Command verb)
    {
        foreach (Option option in new Option[] { method, rescaling, literal, seed, round })
        {
            verb.Options.Add(option);
        }
    }

    /// <exception cref="UsageException">The flags do not go together.</exception>
    public ConeOptions Options(ParseResult flags)
    {
        var options = new ConeOptions
        {
            Method = flags.GetValue(method) ?? (flags.GetValue(round) ? ConeMethod.Spectral : ConeMethod.Eager),
            Rescaling = flags.GetValue(rescaling) ?? ConeRescaling.MultiRank,
            Literal = flags.GetValue(literal),
            Seed = flags.GetValue(seed) ?? 0,
            Rounds = flags.GetValue(round),
        };
        string? fault = options switch
        {
            { Rounds: true, Method: not (ConeMethod.Spectral or ConeMethod.Gradient) } => "--round needs --method spectral or gradient.",
            { Rounds: true, Rescaling: ConeRescaling.ThinHeaviest or ConeRescaling.None } =>
                "--round needs --rescaling multi-rank, thin-random or thin-derandomized. The others do not bound the ratio.",
            { Method: ConeMethod.Eager } when options.Literal || flags.GetValue(rescaling) is not null =>
                $"{(options.Literal ? literal.Name : rescaling.Name)} does not apply to the eager method. Choose another, as in --method spectral.",
            { Rescaling: not ConeRescaling.ThinRandom } when flags.GetValue(seed) is not null =>
                "--seed needs --rescaling thin-random. Nothing else is random.",
            _ => null,
        };
        return fault is null ? options : throw new UsageException(fault);
    }
}
