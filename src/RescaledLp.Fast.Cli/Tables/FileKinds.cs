using System.Text.RegularExpressions;

namespace RescaledLp.Fast.Cli;

/// <summary>Recognises the files of the other verbs, whose lines of numbers might pass for a table.</summary>
internal static partial class FileKinds
{
    private const RegexOptions ByLine = RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>What the text is and which verb reads it, or null if it may be a table.</summary>
    public static (string Kind, string Verb)? Describe(string preview)
    {
        string text = preview.ReplaceLineEndings("\n");
        return Mps().IsMatch(text) ? ("a linear program in MPS format", "solve")
            : LpSense().IsMatch(text) && LpSection().IsMatch(text) ? ("a linear program in LP format", "solve")
            : Ine().IsMatch(text) ? ("a polytope in the .ine format", "round")
            : null;
    }

    [GeneratedRegex(@"^ROWS[ \t]*\n(?:\*.*\n|[ \t]*\n)*[ \t]*[NLGE][ \t]+\S", ByLine)]
    private static partial Regex Mps();

    [GeneratedRegex(@"\A(?:[ \t]*(?:\\.*)?\n)*[ \t]*(?:min|max)(?:imi[sz]e|imum)?[\s:]", ByLine)]
    private static partial Regex LpSense();

    [GeneratedRegex(@"^[ \t]*(?:(?:subject +to|such +that|s\.t\.)[\s:]|(?:st|bounds|end):?[ \t]*$)", ByLine)]
    private static partial Regex LpSection();

    [GeneratedRegex(@"^[ \t]*begin\s+(?:[0-9]+|\*+)\s+[0-9]+\s+(?:integer|rational|real)\b", ByLine)]
    private static partial Regex Ine();
}
