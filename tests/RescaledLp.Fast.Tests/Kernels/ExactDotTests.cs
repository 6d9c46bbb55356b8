using FsCheck.Xunit;
using RescaledLp.Fast.Families;
using RescaledLp.Fast.Kernels.Exact;

namespace RescaledLp.Fast.Tests.Kernels;

public class ExactDotTests
{
    [Property(Replay = "1,3", MaxTest = 300, EndSize = 10_000, QuietOnSuccess = true)]
    public void The_sign_is_exact_when_large_terms_cancel_at_any_exponent(int seed)
    {
        var random = new Random(seed);
        double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => Math.ScaleB(random.NextDouble() - 0.5, random.Next(-1074, 1024)))];
        (int pairs, int rest) = (random.Next(6), random.Next(3));
        (double[] left, double[] right) = (Draw(pairs), Draw(pairs));
        double[] a = [.. left, .. Draw(rest), .. left], b = [.. right, .. Draw(rest), .. right.Select(value => -value)];
        Assert.Equal(Dyadic.Dot(a, b).Sign, ExactDot.Sign(a, b));
    }
}
