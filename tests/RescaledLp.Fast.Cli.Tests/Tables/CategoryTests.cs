using static RescaledLp.Fast.Cli.Tests.Reading;

namespace RescaledLp.Fast.Cli.Tests;

public class CategoryTests
{
    private const string Arff = "@relation r\n@attribute site {north,south,west}\n@attribute y {ill,well}\n@data\n";

    [Theory]
    [InlineData("site,y\nwest,ill\nnorth,well\nsouth,well\nwest,well", "")]
    [InlineData("Trial 2024\nsite;y\nwest;ill\nnorth;well\nsouth;well\nwest;well", "")]
    [InlineData("Trial,\n,\nsite,y\nwest,ill\nnorth,well\nsouth,well\nwest,well", "")]
    [InlineData("y\tsite\nill\twest\nwell\tnorth\nwell\tsouth\nwell\twest", "--label y")]
    [InlineData("site y\nwest 0\nnorth 1\nsouth 1\nwest 1", "")]
    [InlineData("\"site\" \"y\"\n\"4\" \"west\" \"ill\"\n\"2\" \"north\" \"well\"\n\"9\" \"south\" \"well\"\n\"1\" \"west\" \"well\"", "")]
    [InlineData("\"site\" \"y\"\n\"a\" \"west\" \"ill\"\n\"b\" \"north\" \"well\"\n\"c\" \"south\" \"well\"\n\"d\" \"west\" \"well\"", "--label 3")]
    [InlineData(",site,y\n0,west,ill\n1,north,well\n2,south,well\n3,west,well", "")]
    [InlineData(",site,y\nAnn,west,ill\nBo,north,well\nCy,south,well\nDi,west,well", "")]
    [InlineData("site,y\nwest,ill\neast,\nnorth,well\nNA,ill\nsouth,well\nwest,well", "")]
    [InlineData(Arff + "west,ill\nnorth,well\n?,ill\n'south' well\nwest,well,{2.5}", "")]
    [InlineData(Arff + "{0 west}\n{1 well}\n{0 south, 1 well}, {3}\n{0 west, 1 well}", "")]
    [InlineData("@relation r\n@attribute site {east, north,\n south, west}\n@attribute y string\n@data\nwest,a\nnorth,b\nsouth,b\nwest,b", "")]
    public void Each_way_of_saving_a_category_gives_an_indicator_for_each_level_but_the_first(string text, string flags)
    {
        LabelledTable table = Labelled(text, flags);

        Assert.Equal(["site=south", "site=west"], table.Names);
        Assert.Equal("0 1; 0 0; 1 0; 0 1", Show(table.Features));
        Assert.Equal([false, true, true, true], table.IsPositive);
    }

    [Theory]
    [InlineData("k,y\n10,0\n9,1\n10.0,1\n2,0", "--categorical k", "k=9 k=10", "0 1; 1 0; 0 1; 0 0")]
    [InlineData("k,y\n2,0\n3+,1\n1,1", "--categorical 1", "k=2 k=3+", "1 0; 0 1; 0 0")]
    [InlineData("k,n,y\nTrue,1.5,0\nFALSE,2,1\ntrue,3,1", "", "k n", "1 1.5; 0 2; 1 3")]
    [InlineData("k,n,y\nSt. Ives,\"1,5\",0\nBath,2,1\nBath,3,1", "", "k=St. Ives n", "1 1.5; 0 2; 0 3")]
    [InlineData("k,n,y\nsame,1,0\nsame,2,1", "", "n", "1; 2")]
    [InlineData("k,y\n10-19,0\n20-29,1\n10-19,1", "", "k=20-29", "0; 1; 0")]
    [InlineData("0,1\nb,p\na,q\nb,q", "", "0=b", "1; 0; 1")]
    [InlineData("b,p\na,q\nb,q\na,p", "", "column 1=b", "1; 0; 1; 0")]
    [InlineData("@relation r\n@attribute k {3,1,2}\n@attribute y {p,q}\n@data\n1,p\n2,q\n3,q\n1.0,q", "", "k=1 k=2", "1 0; 0 1; 0 0; 1 0")]
    [InlineData("@relation r\n@attribute k {TRUE,FALSE}\n@attribute y {p,q}\n@data\nTRUE,p\nFALSE,q", "", "k", "1; 0")]
    [InlineData("@relation r\n@attribute k {EU,NA}\n@attribute y {p,q}\n@data\nNA,p\nEU,q\nNA,q", "", "k=NA", "1; 0; 1")]
    public void Codes_truth_values_and_odd_levels_are_read_as_R_reads_them(string text, string flags, string names, string matrix)
    {
        LabelledTable table = Labelled(text, flags);

        Assert.Equal((names, matrix), (string.Join(' ', table.Names), Show(table.Features)));
    }

    [Theory]
    [InlineData("k,n,y\nF,NA,ill\nM,1,well\nF,,\nF,2,ill\nM,3,?\nM,NaN,ill")]
    [InlineData("k,y,n\nF,ill,\nM,well,1\n,,7\nF,ill,2\nM,,3\nM,ill,?")]
    public void Rows_with_a_missing_cell_are_left_out_and_listed(string text)
    {
        InputReport report = Labelled(text, "--label y --categorical k").Report;

        Assert.Equal([0, 2, 4, 5], report.IncompleteRows);
        Assert.Equal(6, report.Rows);
        Assert.Contains("Data rows left out for a missing cell: 1, 3, 5, 6.", report.Notes);
    }

    [Fact]
    public void A_missing_cell_in_an_ignored_column_costs_no_row() =>
        Assert.Empty(Labelled("a,b,y\n1,NA,0\n2,,1", "--ignore b").Report.IncompleteRows);

    [Fact]
    public void A_column_that_is_empty_throughout_the_sample_takes_the_kind_of_its_first_cell()
    {
        string text = $"n,k,m,y\n{string.Concat(Enumerable.Repeat("7,,,0\n", 200))}7,b,1.5,0\n7,a,2,1\n7,a,3,1";

        Assert.Equal("7 1 1.5; 7 0 2; 7 0 3", Show(Labelled(text).Features));
    }

    [Theory]
    [InlineData("who,n,y\nAnn,1,0\nBo,2,1\nCy,3,1", 2, "column 1 ('who') differs on every row, so it would separate any classes. Leave it out with --ignore 1")]
    [InlineData("n,y\n1,0\n2o,1\n3,1", 3, "'2o' in column 1 ('n') is not a finite number")]
    [InlineData("n,m,y\nl,5,0\n2,5,1\n3,5,1", 2, "'l' in column 1")]
    [InlineData("n,m,y\n1,5,0\nx,NA,1\n3,5,1", 3, "'x' in column 1")]
    [InlineData("n,y\nnone,0\nnone,1\nnone,1\n2.5,0\n4,1", 2, "'none' in column 1")]
    [InlineData("n,y\n$5,0\n$7,1\n$5,1", 2, "'$5' in column 1")]
    [InlineData("n,y\n5%,0\n7%,1\n5%,1", 2, "--categorical 1")]
    [InlineData("k,n,y\nred,1,0\n#f00,2,1\nred,3,1", 3, "may start a comment or a row")]
    [InlineData("a,b,c\na,q,r\ns,t,u\ns,q,u", 1, "--header yes or --header no")]
    [InlineData(",2019,2020\n1,5,0\n2,6,1\n3,7,1", 1, "--header yes or --header no")]
    [InlineData("@relation r\n@attribute d date\n@attribute y {p,q}\n@data\n2024-01-01,p", 2, "holds dates")]
    [InlineData("@relation r\n@attribute k {a,b\n@attribute y {p,q}\n@data\na,p", 3, "no closing brace")]
    public void What_would_give_a_false_separation_is_refused(string text, int line, string cause) => AssertRefused(() => Labelled(text), line, cause);

    [Theory]
    [InlineData("k,y\nmale,0\nMale,1\nmale,1", "differ only in case")]
    [InlineData("k,y\na,0\na,1\nb,1\nb,0\n7,1", "'7' stands among words")]
    [InlineData("k,y\na,0\na,1\nb,1\nc,0\nd,1\ne,0\nf,1\ng,0\nh,1", "8 levels in 9 rows")]
    [InlineData("k,y\n1,0\nNA,1\n2,1", "missing cells leave out 1 of 3 rows: 1 in column 1 ('k')")]
    [InlineData(Arff + "north,ill\nnorth,well\neast,ill", "'east' is not declared")]
    public void What_may_not_be_meant_is_warned_of(string text, string warning) =>
        Assert.Contains(warning, Assert.Single(ToolRun.Of("separate - --json", text).Json.GetProperty("warnings").EnumerateArray()).GetString());
}
