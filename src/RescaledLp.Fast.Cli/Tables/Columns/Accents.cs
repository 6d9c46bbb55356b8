using System.Text.RegularExpressions;
using RescaledLp.Fast.Formats;

namespace RescaledLp.Fast.Cli;

/// <summary>
/// Finds a word that is spelt once with é and once with e and a combining accent, as text from macOS may be. The tool carries no
/// Unicode tables to join the two, so it goes by where the letters outside ASCII stand.
/// </summary>
internal static partial class Accents
{
    /// <summary>Warns of the first two words that look alike. <paramref name="kind"/> is what they are read as, in the plural.</summary>
    public static void WarnOfTwins(TextSource source, IEnumerable<(string Text, int Line)> words, string kind)
    {
        foreach (var alike in words.GroupBy(word => Accented().Replace(word.Text, "\0")))
        {
            if (alike.FirstOrDefault(word => IsDecomposed(word.Text)) is (string text, int line)
                && alike.FirstOrDefault(word => !IsDecomposed(word.Text)) is (not null, int otherLine))
            {
                source.Warn(line, $"{TextSource.Quote(text)} has a separate accent, and may be the word of line {otherLine}. They are read as two {kind}.");
                return;
            }
        }
    }

    private static bool IsDecomposed(string text) => text.AsSpan().ContainsAnyInRange('\u0300', '\u036F');

    [GeneratedRegex(@".[\u0300-\u036F]+|[^\u0000-\u007F]")]
    private static partial Regex Accented();
}
