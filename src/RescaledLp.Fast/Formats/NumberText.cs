using System.Globalization;

namespace RescaledLp.Fast.Formats;

/// <summary>Reads decimal numbers the same way in every locale.</summary>
internal static class NumberText
{
    private const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    // Longer numbers are rewritten on the heap.
    private const int StackLength = 64;

    /// <summary>
    /// Reads a sign, digits with a decimal mark, and an exponent after E or Fortran's D, correctly rounded. Blanks, digit grouping and
    /// words such as NaN are not numbers. A number too large for a double gives an infinity.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value, char decimalMark = '.')
    {
        value = 0;
        if (text.IsEmpty || !(char.IsAsciiDigit(text[^1]) || text[^1] == decimalMark))
        {
            return false;
        }

        if (decimalMark == '.' && double.TryParse(text, Style, CultureInfo.InvariantCulture, out value))
        {
            return true;
        }

        Span<char> plain = text.Length <= StackLength ? stackalloc char[StackLength] : new char[text.Length];
        for (int i = 0; i < text.Length; i++)
        {
            plain[i] = text[i] switch
            {
                char c when c == decimalMark => '.',
                '.' => '?',
                'D' or 'd' => 'e',
                '\u2212' => '-', // the typographic minus, which Nordic locales write
                char c => c,
            };
        }

        return double.TryParse(plain[..text.Length], Style, CultureInfo.InvariantCulture, out value);
    }
}
