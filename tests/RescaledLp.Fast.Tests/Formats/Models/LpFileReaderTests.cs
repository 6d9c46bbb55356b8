using static RescaledLp.Fast.Tests.ModelText;

namespace RescaledLp.Fast.Tests;

public class LpFileReaderTests
{
    private static readonly ModelReadOptions Relaxed = new() { RelaxIntegers = true };

    [Theory]
    [InlineData("Maximize\n gain: 3 x + 2 y", "max 3 2 + 0")]
    [InlineData("MINIMISE 3x-y+4", "min 3 -1 + 4")]
    [InlineData("max: -x \\ comment\n\n + - 2.5e-1 y - 1 - 2", "max -1 -0.25 + -3")]
    [InlineData("min\n obj : x + 2 * y + .5 x", "min 1.5 2 + 0")]
    [InlineData("min\n obj: x + y + [ ] / 2", "min 1 1 + 0")]
    [InlineData("min\n obj:", "min 0 0 + 0")]
    [InlineData("\\* no objective *\\", "min 0 0 + 0")]
    public void The_objective_is_a_sum_of_terms_and_constants(string objective, string expected) =>
        Assert.Equal($"{expected}; c [1 inf] 1 1; x [0 inf]; y [0 inf]", Describe(Read($"{objective}\nSubject  To\n c: x + y >= 1\nEnd")));

    [Theory]
    [InlineData("c: x + 2 y <= 4", "c [-inf 4] 1 2")]
    [InlineData("x =< 4\n y => -1\n x < 2\n y > 0", "#1 [-inf 4] 1 0; #2 [-1 inf] 0 1; #3 [-inf 2] 1 0; #4 [0 inf] 0 1")]
    [InlineData("c:\n x\n - 3\n y\n =\n + 4", "c [4 4] 1 -3")]
    [InlineData("c: x + 1 + x >= 4 d: y == 1", "c [3 inf] 2 0; d [1 1] 0 1")]
    [InlineData("c: -2 <= x - y + 1 <= 5", "c [-3 4] 1 -1")]
    [InlineData("c: 5 >= 2 x >= -inf", "c [-inf 5] 2 0")]
    [InlineData("c: 5 >= x + y\n d: 1 = y", "c [-inf 5] 1 1; d [1 1] 0 1")]
    [InlineData("c: 0 >= -3\n -x >= 1", "c [-3 inf] 0 0; #2 [1 inf] -1 0")]
    [InlineData("c: >= 3\n d: 1 <= 0 <= 2", "c [3 inf] 0 0; d [1 2] 0 0")]
    [InlineData("c: x <= 1e20", "c [-inf inf] 1 0")]
    [InlineData("c: −x ≤ 1", "c [-inf 1] -1 0")]
    [InlineData("bounds: x >= 1\n 12: y >= 1", "bounds [1 inf] 1 0; 12 [1 inf] 0 1")]
    [InlineData("c: x >= 1\n c: y >= 1", "c [1 inf] 1 0; c#2 [1 inf] 0 1")]
    [InlineData("x >= 1\n #1: y >= 1", "#1_ [1 inf] 1 0; #1 [1 inf] 0 1")]
    [InlineData("c: x >= 1\nLazy Constraints\n d: y >= 1", "c [1 inf] 1 0; d [1 inf] 0 1")]
    public void Each_form_of_constraint_gives_its_row(string constraints, string expected) =>
        Assert.Equal($"min 1 1 + 0; {expected}; x [0 inf]; y [0 inf]", Describe(Read(Model(constraints))));

    [Theory]
    [InlineData("x <= 4", "[0 4]")]
    [InlineData("x <= -4", "[0 -4]")]
    [InlineData("-2 <= x", "[-2 inf]")]
    [InlineData("3 >= x >= 1", "[1 3]")]
    [InlineData("-INF <= x <= +Infinity", "[-inf inf]")]
    [InlineData("x >= -1e30", "[-inf inf]")]
    [InlineData("x = 2.5", "[2.5 2.5]")]
    [InlineData("x Free", "[-inf inf]")]
    [InlineData("x free\n x <= 3\n x <= 5", "[-inf 5]")]
    [InlineData("x <= 7\nGenerals\n x y", "[0 7]")]
    [InlineData("x free\nBinaries\n x", "[0 1]")]
    [InlineData("x = 0\nbin\n x\ngen\nsemi\nsos", "[0 0]")]
    public void Each_form_of_bound_sets_its_sides(string bounds, string expected) =>
        Assert.Contains($"x {expected}", Describe(Read(Model($"\nBounds\n {bounds}"), Relaxed)));

    [Fact]
    public void Names_may_look_like_keywords_exponents_or_infinity() => Assert.Equal(
        "min 2 30 1 1 1 1 + 0; e [0 inf]; e1 [0 inf]; inflow [0 inf]; end [0 4]; bin [-inf inf]; f[a-b].(1,2) [0 inf]",
        Describe(Read("min\n 2e + 3e1e1 + inflow +\n end + bin + f[a-b].(1,2)\nst\nbounds\nend <= 4\nbin free\ngen\n bin\n e\nend", Relaxed)));

    [Theory]
    [InlineData("c: x + [ x ^ 2 ] <= 4", "quadratic terms")]
    [InlineData("c: x * y <= 4", "quadratic terms")]
    [InlineData("c: x = 1 -> y >= 2", "indicator constraints")]
    [InlineData("SOS s: S1:: x:1 y:2", "SOS sets")]
    [InlineData("Semi-Continuous x", "semi-continuous variables")]
    [InlineData("Generals x y", "'x' is an integer variable, as are 1 more")]
    [InlineData("c: x >= 2 y\n + x >= 1", "the end of the line after the right-hand side")]
    [InlineData("c: x >= y", "expected a number, but found 'y'")]
    [InlineData("c: x y >= 1", "but found 'y'")]
    [InlineData("c: x + d: y >= 1", "expected a term")]
    [InlineData("c: 1,5 x >= 1", "',' cannot stand here")]
    [InlineData("c: x + 1/2 >= 1", "'/' cannot stand here")]
    [InlineData("c: 2 (x + y) >= 1", "'(' cannot stand here")]
    [InlineData("c: –x >= 1", "'–' cannot stand here")]
    [InlineData("c: 1.2.3 x >= 1", "'1.2.3' is not a number")]
    [InlineData("c: 1e999 x >= 1", "coefficient of 'x' should be finite")]
    [InlineData("c: 1 <= x >= 0", "both be <= or both be >=")]
    [InlineData("c: x >= inf", "at least +infinity")]
    [InlineData("c: x >= 1;", "lp_solve")]
    [InlineData("Bounds x != 1", "expected <=, >=, = or free")]
    [InlineData("Maximize x", "expected End")]
    public void A_refusal_names_the_line_and_the_cause(string text, string cause)
    {
        var error = Refusal(Model(text));
        Assert.Contains(cause, error.Cause);
        Assert.Equal(4, error.Line);
    }

    private static string Model(string fromLineFour) => $"Minimize\n x + y\nSubject To\n {fromLineFour}\nEnd\n";
}
