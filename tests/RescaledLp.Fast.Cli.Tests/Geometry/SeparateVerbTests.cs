namespace RescaledLp.Fast.Cli.Tests;

public class SeparateVerbTests
{
    private const string Complete = "dose,died\n1,0\n2,0\n3,1\n4,1\n";
    private const string Overlap = "dose,died\n1,0\n3,0\n2,1\n4,1\n";
    private const string Quasi = "dose,rare,died\n1,0,0\n3,0,0\n2,0,1\n4,0,1\n2.5,1,1\n";

    [Theory]
    [InlineData(Complete, "feasible", "complete", new double[] { 1, 2, 3, 4 })]
    [InlineData(Quasi, "infeasible", "quasi", new double[] { 5 })]
    [InlineData(Overlap, "infeasible", "none", new double[0])]
    public void Each_verdict_comes_with_its_own_proofs(string table, string status, string separation, double[] rows)
    {
        var run = ToolRun.Of("separate - --positive 1 --json", table);

        Assert.Equal((0, status, separation), (run.ExitCode, run.Json.GetProperty("status").GetString(), run.Json.GetProperty("separation").GetString()));
        Assert.Equal(rows, run.Vector("separated_rows"));
        Assert.Equal(separation != "none", run.Json.TryGetProperty("weights", out _) && run.Json.TryGetProperty("bias", out _));
        Assert.Equal(separation != "complete", run.Json.TryGetProperty("certificate", out _));
    }

    [Theory]
    [InlineData(Complete, "do not exist", "dose, where every row above 2 is positive, and every row below 3 is negative.")]
    [InlineData(Quasi, "do not exist", "Separated data rows: 5.")]
    [InlineData(Overlap, "exist and are unique", "row 2 (negative)")]
    [InlineData("a,b,y\n1,2,0\n3,6,0\n2,4,1\n", "not unique", "of its own: b.")]
    [InlineData("a,y\n1,1\n2,1\n", "do not exist", "one class")]
    [InlineData("a,b,y\n1,2,0\n3,1,1\n0,5,1\n", "do not exist", "any labels")]
    public void The_summary_says_whether_estimates_exist_and_why(string table, string estimates, string reason)
    {
        string output = ToolRun.Of("separate - --positive 1", table).Output;

        Assert.Contains(estimates, output);
        Assert.Contains(reason, output);
    }

    [Fact]
    public void What_a_sparse_row_leaves_out_counts_as_zero_in_a_threshold()
    {
        Assert.Contains("feature 2, where every row above 0 is positive.", ToolRun.Of("separate -", "0 1:1\n0 1:3\n1 1:2\n1 1:4\n1 1:2.5 2:1\n").Output);
        Assert.DoesNotContain("on its own", ToolRun.Of("separate -", "0 1:1\n0 2:1\n1 1:2 2:-0.5\n1 1:-0.5 2:2\n").Output);
    }

    [Fact]
    public void Estimates_are_not_called_unique_where_collinear_columns_were_not_looked_for()
    {
        string table = string.Concat(Enumerable.Range(1, 1500).Select(column => $"0 {column}:1\n1 {column}:1\n"));

        Assert.Contains("unique unless columns are collinear", ToolRun.Of("separate -", table).Output);
        Assert.False(ToolRun.Of("separate - --json", table).Json.GetProperty("lists_all_dependent_columns").GetBoolean());
    }

    [Fact]
    public void An_innocent_column_is_not_blamed()
    {
        string output = ToolRun.Of("separate - --positive 1", Quasi).Output, verdict = output[output.IndexOf("Quasi", StringComparison.Ordinal)..];

        Assert.Contains("To blame on its own: rare, where every row above 0 is positive.", verdict);
        Assert.DoesNotContain("dose", verdict);
    }

    [Fact]
    public void A_stop_has_exit_code_one_and_no_verdict()
    {
        var run = ToolRun.Of("separate - --positive 1 --json --max-steps 0", Overlap);

        Assert.Equal((1, "step_limit", false), (run.ExitCode, run.Json.GetProperty("status").GetString(), run.Json.TryGetProperty("separation", out _)));
    }

    [Fact]
    public void Rows_keep_their_numbers_in_the_file_and_an_incomplete_one_has_no_weight()
    {
        var run = ToolRun.Of("separate - --json", "site,y\nNA,1\nb,0\nb,1\nb,\na,1");

        Assert.Equal([5], run.Vector("separated_rows"));
        Assert.Equal([1, 4], run.Vector("incomplete_rows"));
        Assert.Equal([0, 1, 1, 0, 0], run.Vector("certificate").Select(weight => Math.Sign(weight)));
    }

    [Fact]
    public void A_level_with_one_class_is_blamed_even_if_it_is_the_first()
    {
        const string table = "age,site,y\n1,b,0\n1,b,1\n2,b,0\n2,b,1\n3,c,0\n3,c,1\n5,a,1\n0,a,1";
        string output = ToolRun.Of("separate -", table).Output;

        Assert.Contains("The features that separate: site.", output);
        Assert.Contains("To blame on its own: site=a, where all 2 rows are positive.", output);
        Assert.Equal("""["site"]""", ToolRun.Of("separate - --json", table).Json.GetProperty("separating_features").ToString());
    }

    [Theory]
    [InlineData("town,y\nN\u00EEmes,1\nN\u00EEmes,0\nNi\u0302mes,1\n", "two levels")]
    [InlineData("x,y\n1,gu\u00E9ri\n2,1\n3,gue\u0301ri\n", "two classes")]
    [InlineData("town,y\nn\u00E9,1\nn\u00E9,0\nn\u00E8,1\n", null)]
    public void A_word_whose_accent_is_written_in_two_ways_gets_a_warning(string text, string? kind)
    {
        var run = ToolRun.Of("separate - --positive 1", text);

        Assert.Equal(0, run.ExitCode);
        Assert.Matches(kind is null ? "^$" : $"line 4: .* may be the word of line 2.*{kind}", run.Error);
    }
}
