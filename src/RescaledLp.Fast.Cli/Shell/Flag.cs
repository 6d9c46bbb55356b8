using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.Json;
using RescaledLp.Fast.Formats;

namespace RescaledLp.Fast.Cli;

/// <summary>Makes flags that read the same in every locale and say what they expect. A flag that is not given has the value null.</summary>
internal static class Flag
{
    public static Option<int?> Whole(string name, string description, int least, int most = int.MaxValue) =>
        Make(name, "N", description, $"a whole number from {least} to {most}", text =>
            int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most
                ? value
                : (int?)null);

    /// <summary>A finite number that <paramref name="accepts"/> takes; <paramref name="expected"/> puts that test in words.</summary>
    public static Option<double?> Number(string name, string valueName, string description, string expected, Func<double, bool> accepts) =>
        Make(name, valueName, description, expected, text =>
            NumberText.TryParse(text, out double value) && double.IsFinite(value) && accepts(value) ? value : (double?)null);

    /// <summary>One of an enum's members, spelt as in multi-rank.</summary>
    public static Option<T?> Choice<T>(string name, string description)
        where T : struct, Enum =>
        Choice(name, description, [.. Enum.GetValues<T>().Select(
            value => (JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()), value))]);

    /// <summary>One of some words. The help shows the first word for each value; the others are aliases.</summary>
    public static Option<T?> Choice<T>(string name, string description, (string Word, T Value)[] choices)
        where T : struct
    {
        string[] shown = [.. choices.DistinctBy(choice => choice.Value).Select(choice => choice.Word)];
        Dictionary<string, T> values = choices.ToDictionary(StringComparer.OrdinalIgnoreCase);
        return Make(name, string.Join('|', shown), description, $"one of {string.Join(", ", shown)}", text =>
            values.TryGetValue(text, out T value) ? value : (T?)null);
    }

    private static Option<T?> Make<T>(string name, string valueName, string description, string expected, Func<string, T?> parse)
        where T : struct
    {
        return new Option<T?>(name) { HelpName = valueName, Description = description, Arity = ArgumentArity.ExactlyOne, CustomParser = Parse };

        T? Parse(ArgumentResult result)
        {
            string text = result.Tokens[0].Value;
            T? value = parse(text);
            if (value is null)
            {
                result.AddError($"{name} takes {expected}, not {TextSource.Quote(text)}.");
            }

            return value;
        }
    }
}
