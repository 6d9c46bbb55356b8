using System.IO.Compression;
using System.Text;
using static RescaledLp.Fast.Tests.ModelText;

namespace RescaledLp.Fast.Tests;

public class ModelFileTests
{
    private const string FreeMps = """
        NAME small
        OBJSENSE
            MAX
        ROWS
         N gain
         L cap
         E mix
        COLUMNS
         x gain 3 cap 1
         x mix 1
         y gain 2 cap 2
         y mix -1
        RHS
         set cap 8 gain -1
        RANGES
         set mix 2
        BOUNDS
         UP set x 4
         FR set y
        ENDATA
        """;

    private const string Lp = """
        \ The same model.
        Maximize
         gain: 3 x + 2 y + 1
        Subject To
         cap: x + 2 y <= 8
         mix: 0 <= x - y <= 2
        Bounds
         0 <= x <= 4
         y free
        End
        """;

    private static readonly ModelReadOptions Relaxed = new() { RelaxIntegers = true };

    private static readonly string[] Insertions =
    [
        " ", "\n", "\t", "-", "+", ":", "<=", "=", "[", "]", "*", "$", "\\", "%", ".", "e", "0", "1e308", "1e30", "-inf", "NaN",
        "x", "cap", "😀", "\nRHS\n", "\nBOUNDS\n", "\nROWS\n", "\nCOLUMNS\n", "\nst\n", "\nbin\n", "\nend\n", "'MARKER'", " free",
    ];

    public static TheoryData<string> Samples => [FreeMps, Lp, MpsReaderTests.Fixed];

    [Theory]
    [InlineData(FreeMps)]
    [InlineData(Lp)]
    public void The_content_tells_the_format_however_the_file_is_saved(string text)
    {
        const string expected = "max 3 2 + 1; cap [-inf 8] 1 2; mix [0 2] 1 -1; x [0 4]; y [-inf inf]";
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            gzip.Write(Encoding.Unicode.GetBytes($"\uFEFF\r\n{text.ReplaceLineEndings("  \r\n")}"));
        }

        Assert.Equal(expected, Describe(Read(text)));
        Assert.Equal(expected, Describe(ModelFile.Read(new MemoryStream(packed.ToArray()))));
        Assert.Throws<InputFormatException>(() => ModelFile.Read(new MemoryStream(packed.ToArray()[..^4])));
    }

    [Theory]
    [InlineData("\n \n", "model: the file is empty.")]
    [InlineData("1 2\n3 4\n", "model, line 1: expected Minimize or Maximize to open an LP file, or NAME or ROWS")]
    [InlineData("ROWS\n N c\n", "model, line 2: the file ends without ENDATA")]
    [InlineData("min\n x\nst\n x >= 1", "model, line 4: the file ends where End should be")]
    public void What_is_not_a_whole_model_is_refused(string text, string message) => Assert.StartsWith(message, Refusal(text).Message);

    [Theory]
    [MemberData(nameof(Samples))]
    public void A_file_cut_off_anywhere_is_refused(string text) =>
        Assert.All(Enumerable.Range(0, text.Length), length => Refusal(text[..length], Relaxed));

    [Theory]
    [MemberData(nameof(Samples))]
    public void A_mutated_file_gives_a_model_or_a_clean_error(string text)
    {
        var random = new Random(4);
        int models = 0, errors = 0;
        for (int trial = 0; trial < 1500; trial++)
        {
            string mutated = Enumerable.Range(0, random.Next(1, 4)).Aggregate(text, (current, _) => Mutate(current, random));
            var error = Record.Exception(() => Describe(Read(mutated, Relaxed)));
            Assert.True(error is null or InputFormatException, $"{error}\n{mutated}");
            (models, errors) = error is null ? (models + 1, errors) : (models, errors + 1);
        }

        Assert.True(models > 50 && errors > 50, $"Only {models} models and {errors} errors: the mutations miss one of the two paths.");
    }

    [Fact]
    public void The_size_limit_counts_entries_and_a_model_past_it_is_refused_with_its_size()
    {
        string text = $"min\nst\n{string.Concat(Enumerable.Range(0, 10_000).Select(i => $" x{i} >= 1\n"))}end";
        var error = Refusal(text, new() { MaxMegabytes = 11 });

        Assert.Contains("10,000 rows, 10,000 columns and 10,000 entries, which need about 12 MB", error.Cause);
        Assert.Contains("The limit is 11 MB: raise it with ModelReadOptions.MaxMegabytes", error.Cause);
        Assert.Equal(10_000, Read(text, new() { MaxMegabytes = 12 }).Constraints.Count);
    }

    [Theory]
    [InlineData(FreeMps, false, "min 3 2 + 1")]
    [InlineData(Lp, false, "min 3 2 + 1")]
    [InlineData("min\n 2 x + 1\nend", true, "max 2 + 1")]
    public void The_caller_may_set_the_sense_and_the_costs_stay(string text, bool maximize, string objective) =>
        Assert.StartsWith(objective, Describe(Read(text, new() { Maximize = maximize })));

    [Theory]
    [InlineData("*SENSE:Maximize", null, "Maximize = true")]
    [InlineData("* OBJSENSE MAX", null, "Maximize = true")]
    [InlineData("* Objective:  gain = 22 (MAXimum)", null, "Maximize = true")]
    [InlineData("*SENSE:Minimize", true, "Maximize = false")]
    [InlineData("*SENSE:Minimize\nOBJSENSE MAX", null, "Maximize = false")]
    [InlineData("*SENSE:Maximize", true, null)]
    [InlineData("*SENSE:Maximize\nOBJSENSE MAX", null, null)]
    [InlineData("* max flow in a grid", null, null)]
    public void A_comment_that_disagrees_with_the_sense_is_warned_of(string head, bool? maximize, string? advice)
    {
        List<string> warnings = [];
        Read($"{head}\nROWS\n N gain\nENDATA", new() { Maximize = maximize, Warning = warnings.Add });

        Assert.Equal(advice is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, warning => Assert.Matches($"^model, line 1: this comment.*{advice}", warning));
    }

    [Theory]
    [InlineData("", null, "Maximize = true")]
    [InlineData("", false, null)]
    [InlineData("RHS\n b gain 5\n", true, "change its sign")]
    public void What_GLPK_leaves_out_or_means_otherwise_is_warned_of(string sections, bool? maximize, string? advice)
    {
        List<string> warnings = [];
        Read($"* Problem:\n* Format:     Free MPS\nROWS\n N gain\n{sections}ENDATA", new() { Maximize = maximize, Warning = warnings.Add });

        Assert.Equal(advice is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, warning => Assert.Matches($"^model, line 2: .*{advice}", warning));
    }

    [Fact]
    public void Warnings_stop_after_twenty()
    {
        List<string> warnings = [];
        Read($"ROWS\n{string.Concat(Enumerable.Range(0, 50).Select(i => $" N n{i}\n"))}ENDATA", new() { Warning = warnings.Add });

        Assert.Equal(21, warnings.Count);
        Assert.EndsWith("further warnings are left out.", warnings[^1]);
    }

    private static string Mutate(string text, Random random)
    {
        int at = random.Next(text.Length);
        string[] lines = text.Split('\n');
        int line = random.Next(lines.Length);
        return random.Next(5) switch
        {
            0 => text.Remove(at, Math.Min(random.Next(1, 6), text.Length - at)),
            1 => text.Insert(at, Insertions[random.Next(Insertions.Length)]),
            2 => text.Remove(at, 1).Insert(at, Insertions[random.Next(Insertions.Length)]),
            3 => string.Join('\n', [.. lines[..line], .. lines[(line + 1)..]]),
            _ => string.Join('\n', [.. lines[..line], lines[random.Next(lines.Length)], .. lines[line..]]),
        };
    }
}
