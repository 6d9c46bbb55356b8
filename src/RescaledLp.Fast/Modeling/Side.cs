namespace RescaledLp.Fast.Modeling;

/// <summary>Brings a side, a bound or a coefficient to the one form a model stores: true infinities where they may be, and no negative zero.</summary>
internal static class Side
{
    public static double Normalize(double value) =>
        Math.Abs(value) >= LinearProgram.Infinite ? Math.CopySign(double.PositiveInfinity, value) : value + 0.0;

    public static double Lower(double lower, string owner) =>
        lower < LinearProgram.Infinite ? Normalize(lower) : throw Refusal("lower limit", owner, "a number below 1e20", lower, nameof(lower));

    public static double Upper(double upper, string owner) =>
        upper > -LinearProgram.Infinite ? Normalize(upper) : throw Refusal("upper limit", owner, "a number above -1e20", upper, nameof(upper));

    public static double Finite(double value, string parameter, string owner) =>
        double.IsFinite(value) ? value + 0.0 : throw Refusal(parameter, owner, "finite", value, parameter);

    private static ArgumentException Refusal(string what, string owner, string demand, double value, string parameter) =>
        new($"The {what} of '{owner}' must be {demand}, but is {value}.", parameter);
}
