using System.Globalization;
using System.Text;
using FsCheck.Xunit;
using RescaledLp.Fast.Formats;
using static RescaledLp.Fast.Cli.Tests.Reading;

namespace RescaledLp.Fast.Cli.Tests;

public class DelimitedReaderTests
{
    [Theory]
    [InlineData("1.5,-2,3\n4,0.25,6")]
    [InlineData("1.5;-2;3\r\n4;0.25;6\r\n")]
    [InlineData("1,5;-2;3\r4;0,25;6\r")]
    [InlineData("1,5\t-2\t3\n4\t0,25\t6")]
    [InlineData("  1,5   -2 3\n  4   0,25 6  ")]
    [InlineData("1.5|-2|3\n4|.25|6.")]
    [InlineData("1.5, -2,\t3\n4 , 2.5E-1, +6")]
    [InlineData("\"1,5\",-2,3\n4, \"0,25\",\"6\"")]
    [InlineData("1.5,-2,3,\n\n4,0.25,6,,\n,,,\n")]
    [InlineData("# made 2024\n1.5,-2,3\n#7,8,9\n% and\n// so\n4,0.25,6")]
    [InlineData("Survey 2024,,\n,,\na,b,c\n1.5,-2,3\n4,0.25,6")]
    [InlineData("Rows,2\nMade by, me\na,b,c\nm,m,kg\n1.5,-2,3\n4,0.25,6")]
    [InlineData("2024-03-01 10:30\na,b,c\n1.5,-2,3\n4,0.25,6")]
    [InlineData("Survey of 2024\na b c\n1.5 -2 3\n4 0.25 6")]
    [InlineData("\"a, or\n\"\"b\"\"\",b;c,d\n1.5,-2,3\n4,0.25,6")]
    [InlineData("sep=;\n1,5;\u22122;3\n4;0,25;6")]
    [InlineData(",a,b,c\n0,1.5,-2,3\n1,4,0.25,6")]
    [InlineData("\"\",\"a\",\"b\",\"c\"\n\"1\",1.5,-2,3\n\"2\",4,0.25,6")]
    [InlineData("\"a\" \"b\" \"c\"\n\"7\" 1.5 -2 3\n\"2\" 4 0.25 6")]
    [InlineData("\"2019\";\"2020\";\"2021\"\n\"p\";1,5;-2;3\n\"q r\";4;0,25;6")]
    [InlineData("a\tb\tc\nfern\t1.5\t-2\t3\nmoss\t4\t0.25\t6")]
    [InlineData("Made by me\n1.5 -2 3\n4 0.25 6")]
    [InlineData("Two words\n1.5 -2 3\n4 0.25 6")]
    [InlineData(",a,b,c\n17,1.5,-2,3\n4,4,0.25,6")]
    [InlineData(",a,b,c\n2024-01-01,1.5,-2,3\n2024-01-02,4,0.25,6")]
    [InlineData(",0,1,2\n0,1.5,-2,3\n1,4,0.25,6")]
    [InlineData(",Unnamed: 0.1,Unnamed: 0,a,b,c\n0,0,5,1.5,-2,3\n1,1,9,4,0.25,6")]
    [InlineData("...1,a,b,c\n1,1.5,-2,3\n2,4,0.25,6")]
    public void Each_way_of_saving_a_table_gives_the_same_matrix(string text) => Assert.Equal("1.5 -2 3; 4 0.25 6", Show(Matrix(text).Values));

    [Property(Replay = "1,1", MaxTest = 200)]
    public void Any_mix_of_ways_gives_back_the_exact_doubles(int seed, bool decimalComma, bool header, bool title, bool quoted, bool trailing)
    {
        var random = new Random(seed);
        string separator = ",;\t "[random.Next(4)].ToString();
        var matrix = new double[random.Next(1, 6), random.Next(2, 6)];
        string Line(Func<int, string> cell) => string.Join(separator, Enumerable.Range(0, matrix.GetLength(1)).Select(
            k => quoted || (decimalComma && separator == ",") ? $"\"{cell(k)}\"" : cell(k))) + (trailing ? separator : "");

        List<string> lines = [title ? "Größen" : "", header ? Line(k => $"x{k}") : "# no names"];
        for (int row = 0; row < matrix.GetLength(0); row++)
        {
            foreach (int k in Enumerable.Range(0, matrix.GetLength(1)))
            {
                matrix[row, k] = Math.ScaleB(random.NextDouble() - 0.5, random.Next(2) * random.Next(-1070, 1020));
            }

            lines.Add(Line(k => matrix[row, k].ToString(CultureInfo.InvariantCulture).Replace('.', decimalComma ? ',' : '.')));
        }

        Encoding encoding = random.GetItems([Encoding.UTF8, Encoding.Unicode, Encoding.Latin1], 1)[0];
        Assert.Equal(Show(matrix), Show(Matrix(encoding.GetBytes(string.Join(random.GetItems(["\n", "\r\n", "\r"], 1)[0], lines))).Values));
    }

    [Theory]
    [InlineData("1,2\n3,", 2, "column 2 is empty")]
    [InlineData("a,b\n1,2\n\nNA,4", 4, "'NA' in column 1 ('a') is not a finite number. Mend it, remove the row, or leave the column out with --ignore 1")]
    [InlineData("1\t2\n3\t4\n\t5\t6", 3, "column 3 is past the table's end")]
    [InlineData("1,2\n3,4e", 2, "'4e' in column 2")]
    [InlineData("1,2\n3,-inf", 2, "'-inf' in column 2")]
    [InlineData("1,2\n3,1e999", 2, "'1e999' in column 2 is too large")]
    [InlineData("1,2\n#DIV/0!,4", 2, "'#DIV/0!' in column 1")]
    [InlineData("NaN,NaN\n1,2", 1, "'NaN' in column 1")]
    [InlineData("a,b\n?,?\n1,2", 2, "'?' in column 1")]
    [InlineData("1/2,1/3\n1,2", 1, "--header yes")]
    [InlineData("1,x,3\n4,5,6", 1, "'x' in column 2")]
    [InlineData("1,2\n3,4,5\n6,7", 2, "column 3 is past the table's end")]
    [InlineData("1,2\n3,4,5\n6,7,8", 1, "column 3 is missing")]
    [InlineData("1,2\n3,4\nTotal,6", 3, "'Total' in column 1")]
    [InlineData("1,5;2\n3.5;4", 2, "'3.5' in column 1 is not written like '1,5' on line 1")]
    [InlineData("1;2\n\"3;4\n5;6", 2, "never closed")]
    [InlineData("a,b\n", 1, "no cell up to here is a number")]
    [InlineData("# nothing\n\n", 0, "there are no rows")]
    public void A_bad_cell_or_row_is_refused_with_its_place(string text, int line, string cause) =>
        AssertRefused(() => Matrix(text), line, cause);

    [Theory]
    [InlineData("1,234\t5\n2,500\t6", 1, "--decimal comma", "1.234 5; 2.5 6")]
    [InlineData("1,234\t5\n2,500\t6", 1, "--decimal point", "1234 5; 2500 6")]
    [InlineData("1.234,5;1\n2,5;2", 1, "--decimal comma", "1234.5 1; 2.5 2")]
    [InlineData("\"1,234.5\",1\n2.5,2", 1, "--decimal point", "1234.5 1; 2.5 2")]
    [InlineData("1,5\n-0,25", 2, "--decimal comma", "1.5; -0.25")]
    [InlineData("x\n1,5\n2,25", 2, "--decimal comma", "1.5; 2.25")]
    [InlineData("x\n1,5\n2,25", 2, "--separator comma", "1 5; 2 25")]
    [InlineData("name,2020\n1.5,2", 1, "--header yes", "1.5 2")]
    [InlineData("Run 7\n1 2\n3 4", 1, "--skip-lines 1", "1 2; 3 4")]
    [InlineData("a,1,2\nb,3,4", 1, "--ignore 1", "1 2; 3 4")]
    [InlineData(",a\n7.5,1.5\n3,2", 1, "--ignore 1", "1.5; 2")]
    public void An_ambiguous_table_names_the_flag_that_settles_it(string text, int line, string flag, string settled)
    {
        AssertRefused(() => Matrix(text), line, flag);
        Assert.Equal(settled, Show(Matrix(text, flag).Values));
    }

    [Theory]
    [InlineData("0,1\n1.5,2\n3,4", "--header yes", "0 1; 1.5 2; 3 4")]
    [InlineData("0\n1.5\n3", "--header yes", "0; 1.5; 3")]
    [InlineData("a b\n1 5 6\n2 7 8", "--skip-lines 1", "5 6; 7 8")]
    [InlineData(",a\n0,5\n0,7.5", "Name it", "5; 7.5")]
    [InlineData("n,a\n1,5\n2,5\n3,5\n4,5\n5,5", "--ignore 1", "1 5; 2 5; 3 5; 4 5; 5 5")]
    public void A_likely_reading_comes_with_a_warning_that_names_the_other(string text, string advice, string matrix)
    {
        Assert.Equal(matrix, Show(Matrix(text).Values));
        Assert.Contains(advice, Assert.Single(ToolRun.Of("cone - --json", text).Json.GetProperty("warnings").EnumerateArray()).GetString());
    }

    [Theory]
    [InlineData("Plants\n1,5\n2,7", "1 5; 2 7")]
    [InlineData("\"x\"\n\"1\" 5\n\"2\" 7", "5; 7")]
    public void Above_two_columns_only_quotes_make_one_word_a_header(string text, string matrix) =>
        Assert.Equal(matrix, Show(Matrix(text, "--decimal point").Values));

    [Theory]
    [InlineData("NAME t\r\nROWS\r\n N cost\r\nCOLUMNS\r\n x cost 1\r\nENDATA", "MPS format, which 'rescaledlp solve'")]
    [InlineData("\\ plan\nMaximize\n 2 x\nSubject To\n x <= 1\nEnd", "LP format, which 'rescaledlp solve'")]
    [InlineData("box\nbegin\n1 3 integer\n1 0 1\nend", ".ine format, which 'rescaledlp round'")]
    public void A_file_for_another_verb_is_sent_there(string text, string cause)
    {
        AssertRefused(() => Matrix(text), 0, cause);
        AssertRefused(() => Labelled(text), 0, cause);
    }

    [Fact]
    public void The_report_says_what_was_not_taken_as_data()
    {
        Table table = Matrix("Plants\nid,height,mass\n# dry\nfern,1.5,2\n", "--ignore ID");

        Assert.Equal(["height", "mass"], table.Names);
        Assert.Equal((1, 2), (table.Report.Rows, table.Report.Columns));
        Assert.Equal(
            ["Line 1 is taken as a title: 'Plants'", "Line 2 is taken as the header: 'id,height,mass'",
                "Passed over 1 comment line.", "Left out: column 1 ('id')."],
            table.Report.Notes);
    }

    [Fact]
    public void A_header_in_a_comment_names_the_columns() => Assert.Equal(["a", "b"], Matrix("# a,b\n1.5,2").Names);

    [Fact]
    public void Rows_past_the_sample_and_past_a_block_are_all_read_in_order()
    {
        Table table = Matrix(string.Concat(Enumerable.Range(0, 40_000).Select(i => $"{2 * i};{(2 * i) + 1}\n")));
        Assert.Equal(Enumerable.Range(0, 80_000).Select(i => (double)i), table.Values.View.Values.ToArray());
    }

    [Fact]
    public void A_table_past_the_column_limit_is_refused() =>
        AssertRefused(() => Matrix(string.Join(';', Enumerable.Repeat(1, MatrixLimits.MaxColumns + 1))), 1, "past the limit");
}
