using System.Globalization;

namespace RescaledLp.Fast.Cli.Tests;

public class CellTextTests
{
    [Theory]
    [InlineData('.')]
    [InlineData(',')]
    public void The_fast_parser_takes_the_same_texts_as_the_runtime_and_gives_the_same_bits(char mark)
    {
        var random = new Random(mark);
        string Digits(int most) => random.GetString(random.Next(3) == 0 ? "0009" : "0123456789", random.Next(most));

        for (int trial = 0; trial < 30_000; trial++)
        {
            string text = trial % 2 == 0
                ? $"{random.GetString("+-", random.Next(2))}{Digits(24)}{mark}{Digits(30)}e{random.Next(-350, 320)}"
                : random.GetString($"0123456789+-eE/:\u0130\uFF11{mark}{mark}", random.Next(12)) + "1";
            bool expected = double.TryParse(text.Replace(mark, '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double exact);

            Assert.True(expected == CellText.TryParse(text, mark, out double value), text);
            Assert.True(!expected || BitConverter.DoubleToInt64Bits(exact) == BitConverter.DoubleToInt64Bits(value), text);
        }
    }
}
