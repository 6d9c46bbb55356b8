using System.CommandLine;
using System.Text;
using RescaledLp.Fast.Formats;

namespace RescaledLp.Fast.Cli.Tests;

/// <summary>Reads text or bytes as the verbs do, under flags written as on the command line.</summary>
internal static class Reading
{
    public static Table Matrix(string text, string flags = "") => Matrix(Encoding.UTF8.GetBytes(text), flags);

    public static Table Matrix(byte[] bytes, string flags = "") => Read(bytes, flags, TableInput.ReadMatrix);

    public static LabelledTable Labelled(string text, string flags = "") => Labelled(Encoding.UTF8.GetBytes(text), flags);

    public static LabelledTable Labelled(byte[] bytes, string flags = "") => Read(bytes, flags, TableInput.ReadLabelled);

    /// <summary>A matrix as in "1 2; 3 4", so that a test can state it in place.</summary>
    public static string Show(StoredMatrix values) => string.Join("; ", Enumerable.Range(0, values.Rows).Select(
        row => string.Join(' ', Enumerable.Range(0, values.Columns).Select(
            column => FormattableString.Invariant($"{values.View.Entry(row, column)}")))));

    public static void AssertRefused(Func<object> read, int line, string cause)
    {
        var error = Assert.Throws<InputFormatException>(read);
        Assert.Contains(cause, error.Cause);
        Assert.Equal(line, error.Line);
    }

    private static T Read<T>(byte[] bytes, string flags, Func<TextSource, TableSettings, T> read)
    {
        var verb = new Command("verb");
        var tableFlags = new LabelledTableFlags(verb);
        ParseResult parsed = verb.Parse(flags);
        Assert.Empty(parsed.Errors);
        using var source = new TextSource(new MemoryStream(bytes), "input");
        return read(source, tableFlags.Settings(parsed));
    }
}
