using System.Diagnostics;

namespace RescaledLp.Fast.Formats.Models.Mps;

/// <summary>
/// The six fields of an MPS data line, empty where absent. <c>Owner</c> is the row in ROWS, the column in COLUMNS, and elsewhere
/// the name of the set. The pairs are a row and its value or, in BOUNDS, a column and its value.
/// </summary>
internal readonly record struct MpsFields(
    string Type = "", string Owner = "", string Name = "", string Value = "", string SecondName = "", string SecondValue = "")
{
    /// <summary>The value of a field that has passed <see cref="NumberFault"/>.</summary>
    public static double Number(string text) => ModelNumber.TryParse(text, out double value) ? value : throw new UnreachableException();

    /// <summary>Why a field is not a number, or null if it is one.</summary>
    public static string? NumberFault(string text, string name) =>
        ModelNumber.TryParse(text, out _) ? null
        : text == "" ? $"the value for {TextSource.Quote(name)} is missing."
        : $"the value for {TextSource.Quote(name)} should be a number, but is {TextSource.Quote(text)}.";
}
