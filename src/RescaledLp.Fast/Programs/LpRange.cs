namespace RescaledLp.Fast;

/// <summary>The values that one cost or side may take, with all else as it is, while the basis stays optimal.</summary>
/// <param name="Low">The least value, or −∞.</param>
/// <param name="High">The largest value, or +∞.</param>
public readonly record struct LpRange(double Low, double High);
