using RescaledLp.Fast.Formats;

namespace RescaledLp.Fast.Tests;

public class NumberTextTests
{
    [Theory]
    [InlineData("+1", '.', 1)]
    [InlineData("1.", '.', 1)]
    [InlineData("-.5", '.', -0.5)]
    [InlineData("1D3", '.', 1000)]
    [InlineData("2,5E-1", ',', 0.25)]
    [InlineData("\u22121,5", ',', -1.5)]
    [InlineData("1e999", '.', double.PositiveInfinity)]
    public void Numbers_are_read_as_programs_write_them(string text, char decimalMark, double expected)
    {
        Assert.True(NumberText.TryParse(text, out double value, decimalMark));
        Assert.Equal(expected, value);
    }

    [Theory]
    [InlineData("", '.')]
    [InlineData(".", '.')]
    [InlineData("NaN", '.')]
    [InlineData("Infinity", '.')]
    [InlineData("1,5", '.')]
    [InlineData("1.5", ',')]
    [InlineData("1 000", '.')]
    [InlineData("1e", '.')]
    public void Words_and_the_other_mark_are_not_numbers(string text, char decimalMark) =>
        Assert.False(NumberText.TryParse(text, out _, decimalMark));
}
