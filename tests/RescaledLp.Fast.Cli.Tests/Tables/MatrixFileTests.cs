using System.Text;
using RescaledLp.Fast.Formats;
using static RescaledLp.Fast.Cli.Tests.Reading;

namespace RescaledLp.Fast.Cli.Tests;

public class MatrixFileTests
{
    private const string Banner = "%%MatrixMarket matrix ";

    [Theory]
    [InlineData("array real general\n% c\n2 2\n1\n2\n3\n4.5", "1 3; 2 4.5")]
    [InlineData("array integer symmetric\n2 2\n1\n2\n3", "1 2; 2 3")]
    [InlineData("array real skew-symmetric\n3 3\n1\n2\n3", "0 -1 -2; 1 0 -3; 2 3 0")]
    [InlineData("Coordinate Real General\n\n 2 3  3\n1 3 1D1\n2\t1 -1\n2 1 -1\n", "0 0 10; -2 0 0")]
    [InlineData("coordinate real general\n3 2 4\n3 2 1\n1 2 2\n3 1 3\n3 2 4", "0 2; 0 0; 3 5")]
    [InlineData("coordinate real symmetric\n3 3 3\n2 1 1\n1 3 2\n2 1 4", "0 5 2; 5 0 0; 2 0 0")]
    [InlineData("coordinate pattern symmetric\n2 2 2\n2 1\n2 2", "0 1; 1 1")]
    [InlineData("coordinate integer skew-symmetric\n2 2 1\n2 1 5", "0 -5; 5 0")]
    public void Matrix_Market_gives_the_full_matrix(string text, string expected) => Assert.Equal(expected, Show(Matrix(Banner + text).Values));

    [Theory]
    [InlineData("array complex general\n1 1\n1 0", 1, "'complex' is not read")]
    [InlineData("array real general\n1000000000 50\n1", 2, "past the limit")]
    [InlineData("array real symmetric\n2 3", 2, "must be square")]
    [InlineData("array real general\n2 1\n1", 3, "cut off")]
    [InlineData("array real general\n1 1\n1\n2", 4, "more entries")]
    [InlineData("array real general\n2 2\n1 2\n3 4", 3, "expected one value")]
    [InlineData("coordinate real general\n2 2 1\n0 1 1", 3, "row 0 is outside 1 to 2")]
    [InlineData("coordinate real general\n2 2 1\n1 1 nan", 3, "not a finite number")]
    [InlineData("coordinate real symmetric\n2 2 2\n2 1 1\n1 2 1", 4, "mirror image")]
    [InlineData("coordinate real general\n2 2 3\n1 1 1e308\n1 1 1e308\n2 2 1", 4, "too large for a double")]
    [InlineData("coordinate real general\n2 2 1\n1 1 1e999", 3, "not a finite number")]
    [InlineData("coordinate real general\n2 2 60000000\n1 1 1", 3, "cut off")]
    [InlineData("coordinate real general\n2 2 99999999999\n1 1 1", 2, "past the limit")]
    [InlineData("coordinate real general\n2 4000001 1\n1 1 1", 2, "past the limit")]
    [InlineData("coordinate real skew-symmetric\n2 2 1\n1 1 1", 3, "diagonal")]
    public void Bad_Matrix_Market_is_refused_with_its_line(string text, int line, string cause) =>
        AssertRefused(() => Matrix(Banner + text), line, cause);

    [Fact]
    public void Files_that_list_their_entries_store_no_others()
    {
        StoredMatrix market = Matrix(Banner + "coordinate real general\n1000000 200000 2\n1 200000 1\n1000000 1 2").Values;
        StoredMatrix libsvm = Labelled("1 3:1 200000:2\n0 2:4 3:5\n", "--ignore 3").Features;
        Assert.Equal((1_000_000, 200_000, 2, 2.0), (market.Rows, market.Columns, market.Length, market.View.Entry(999_999, 0)));
        Assert.Equal((2, 199_999, 2, 2.0), (libsvm.Rows, libsvm.Columns, libsvm.Length, libsvm.View.Entry(0, 199_998)));
    }

    [Fact]
    public void A_banner_out_of_place_is_refused_and_not_read_as_a_table() =>
        AssertRefused(() => Matrix($"% from a mail\n{Banner}coordinate real general\n2 2 1\n1 1 5"), 1, "the first line must be");

    [Theory]
    [InlineData(1, "<f8", "False", "(1, 2)", "000000000000F83F00000000000000C0", "1.5 -2")]
    [InlineData(2, ">f4", "False", "(2, 1)", "3FC00000C0000000", "1.5; -2")]
    [InlineData(3, "<f2", "False", "(1, 1)", "003E", "1.5")]
    [InlineData(1, "|i1", "True", "(2, 3)", "0102030405FF", "1 3 5; 2 4 -1")]
    [InlineData(1, ">i2", "False", "(1L, 2L)", "0100FFFE", "256 -2")]
    [InlineData(1, "<i8", "False", "(1, 1)", "FDFFFFFFFFFFFFFF", "-3")]
    [InlineData(1, "<u4", "False", "(1, 1)", "FFFFFFFF", "4294967295")]
    [InlineData(1, "|b1", "False", "(1, 2)", "0100", "1 0")]
    public void NumPy_is_read_in_every_version_type_and_order(byte version, string type, string fortran, string shape, string hex, string expected) =>
        Assert.Equal(expected, Show(Matrix(Numpy(version, type, fortran, shape, hex)).Values));

    [Theory]
    [InlineData("<c16", "(1, 1)", "", "type '<c16'")]
    [InlineData("|O", "(1, 1)", "", "type '|O'")]
    [InlineData("<f8", "(3,)", "", "reshape")]
    [InlineData("<f8", "(1000000000, 50)", "", "past the limit")]
    [InlineData("<f4", "(1, 2)", "0000C03F0000C07F", "row 1, column 2")]
    [InlineData("|u1", "(1, 2)", "01", "cut off")]
    [InlineData("|u1", "(1, 2)", "010203", "more data")]
    public void Bad_NumPy_is_refused_with_the_cause(string type, string shape, string hex, string cause) =>
        AssertRefused(() => Matrix(Numpy(1, type, "False", shape, hex)), 0, cause);

    internal static byte[] Numpy(byte version, string type, string fortran, string shape, string hex)
    {
        byte[] header = Encoding.ASCII.GetBytes($"{{'descr': '{type}', 'fortran_order': {fortran}, 'shape': {shape}, }}  \n");
        return [0x93, .. "NUMPY"u8, version, 0, (byte)header.Length, .. new byte[version == 1 ? 1 : 3], .. header, .. Convert.FromHexString(hex)];
    }
}
