namespace RescaledLp.Fast.Cli;

internal static class ExitCode
{
    /// <summary>A conclusive answer with its proof, be it "infeasible" or "unbounded".</summary>
    public const int Answered = 0;

    /// <summary>A limit, Ctrl+C or numerical trouble came first.</summary>
    public const int Stopped = 1;

    /// <summary>The input or the flags were refused.</summary>
    public const int BadInput = 2;
}
