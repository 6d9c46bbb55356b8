using RescaledLp.Fast.Modeling;

namespace RescaledLp.Fast.Formats.Models;

/// <summary>What a file has said so far about a constraint. The name is null where it gave none.</summary>
internal sealed class DraftRow(string? name)
{
    public string? Name => name;

    public List<Term> Terms { get; } = [];

    public double Lower { get; private set; } = double.NegativeInfinity;

    public double Upper { get; private set; } = double.PositiveInfinity;

    /// <summary>The line to blame for the sides.</summary>
    public int SidesLine { get; private set; }

    public void SetSides(double lower, double upper, int line) => (Lower, Upper, SidesLine) = (Side.Normalize(lower), Side.Normalize(upper), line);
}
