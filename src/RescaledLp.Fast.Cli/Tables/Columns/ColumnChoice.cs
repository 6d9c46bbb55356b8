using System.Globalization;
using RescaledLp.Fast.Formats;

namespace RescaledLp.Fast.Cli;

/// <summary>Which columns of a file hold the features and the label, as --ignore, --label and --categorical say.</summary>
internal sealed class ColumnChoice
{
    private const int MaxColumnsListed = 8;

    private readonly TextSource source;
    private readonly string[] names;
    private readonly SortedSet<int> ignored, categorical;

    /// <summary>Resolves the flags against <paramref name="names"/>, which has an empty name for a column without one.</summary>
    public ColumnChoice(TextSource source, string[] names, TableSettings settings, bool hasLabel, params int[] rowNames)
    {
        (this.source, this.names) = (source, names);
        (ignored, categorical) = (FindAll(settings.Ignore, "--ignore"), FindAll(settings.Categorical, "--categorical"));
        int[] kept = [.. Enumerable.Range(0, names.Length).Except(ignored).Except(rowNames)];
        Label = !hasLabel ? null : settings.Label is { } label ? Find(label, "--label") : kept.LastOrDefault(-1);
        Features = [.. kept.Where(column => column != Label)];
        if (Label is { } chosen && ignored.Contains(chosen))
        {
            throw source.Error(0, $"{Describe(chosen)} is given to both --label and --ignore.");
        }

        if (Features.Length == 0)
        {
            throw source.Error(0, $"of {Summary.Count(names.Length, "column")}, none is left for numbers. Check --ignore and --separator.");
        }
    }

    /// <summary>The columns of numbers, counted from 0, in order.</summary>
    public int[] Features { get; }

    public int? Label { get; }

    public bool AreAllFeatures => Features.Length == names.Length;

    public bool IsCategorical(int column) => categorical.Contains(column);

    public string[] FeatureNames() => [.. Features.Select(column => names[column].Length > 0 ? names[column] : $"column {column + 1}")];

    public string Describe(int column) =>
        names[column].Length > 0 ? $"column {column + 1} ({TextSource.Quote(names[column])})" : $"column {column + 1}";

    public void AddNotes(List<string> notes)
    {
        if (ignored.Count > 0)
        {
            notes.Add($"Left out: {Summary.List(ignored, Describe, MaxColumnsListed)}.");
        }

        if (Label is { } label)
        {
            notes.Add($"The label is {Describe(label)}.");
        }
    }

    private static int? AsNumber(string text) =>
        int.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;

    private SortedSet<int> FindAll(IEnumerable<string> lists, string flag) =>
        [.. lists.SelectMany(list => Named(list).Length > 0 ? [Find(list, flag)] : list.Split(',').SelectMany(text => FindRange(text, flag)))];

    private IEnumerable<int> FindRange(string text, string flag) =>
        Named(text).Length == 0 && text.Split('-') is [string from, string to] && AsNumber(from) <= AsNumber(to)
            ? Enumerable.Range(Find(from, flag), Find(to, flag) - Find(from, flag) + 1)
            : [Find(text, flag)];

    private int Find(string text, string flag)
    {
        if (AsNumber(text) is int number and >= 1 && number <= names.Length)
        {
            return number - 1;
        }

        string[] known = Array.FindAll(names, name => name.Length > 0);
        string choices = known.Length > 0
            ? $", or one of {Summary.List(known, name => TextSource.Quote(name), MaxColumnsListed)}"
            : ": there is no header";
        return Named(text) switch
        {
            [int column] => column,
            [int first, int second, ..] => throw source.Error(
                0, $"columns {first + 1} and {second + 1} are both named {TextSource.Quote(text)}. Give {flag} a number."),
            _ => throw source.Error(0, $"{flag} {TextSource.Quote(text)} is not a column. Give a number from 1 to {names.Length}{choices}."),
        };
    }

    private int[] Named(string text)
    {
        int[] Matches(StringComparison comparison) =>
            [.. Enumerable.Range(0, names.Length).Where(k => names[k].Length > 0 && names[k].Equals(text.Trim(), comparison))];

        return Matches(StringComparison.Ordinal) is [_, ..] exact ? exact : Matches(StringComparison.OrdinalIgnoreCase);
    }
}
