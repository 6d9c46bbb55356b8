namespace RescaledLp.Fast.Modeling;

/// <summary>Brings a bound or a row's side to the one form a model stores: true infinities, and no negative zero.</summary>
internal static class Side
{
    public static double Normalize(double value) =>
        Math.Abs(value) >= LinearProgram.Infinite ? Math.CopySign(double.PositiveInfinity, value) : value + 0.0;

    public static double Lower(double lower, string owner) => lower < LinearProgram.Infinite
        ? Normalize(lower)
        : throw new ArgumentException($"The lower limit of '{owner}' must be a number below 1e20, but is {lower}.", nameof(lower));

    public static double Upper(double upper, string owner) => upper > -LinearProgram.Infinite
        ? Normalize(upper)
        : throw new ArgumentException($"The upper limit of '{owner}' must be a number above -1e20, but is {upper}.", nameof(upper));
}
