namespace RescaledLp.Fast.Bench;

/// <summary>The size of a problem: m rows by n columns.</summary>
internal readonly record struct Shape(int M, int N)
{
    /// <summary>The seed of every generated problem.</summary>
    public const int Seed = 1;

    /// <summary>The sizes at which the solvers meet their peers.</summary>
    public static Shape[] Standard => [new(64, 8), new(256, 32), new(2000, 100)];

    public override string ToString() => M < 10_000 ? $"{M}×{N}" : $"{M:N0}×{N}";
}
