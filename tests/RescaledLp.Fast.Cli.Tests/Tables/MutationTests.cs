using System.Text;
using RescaledLp.Fast.Formats;

namespace RescaledLp.Fast.Cli.Tests;

public class MutationTests
{
    private const int Mutants = 400;

    [Theory]
    [InlineData("Title\n# c\na,b,c\n1.5,\"2\",3\n4,5e1,-6\n", "", false)]
    [InlineData("sep=;\n;a;b\n0;1,5;2\n1;1.000;3\n", "--header yes --decimal comma", false)]
    [InlineData("1,5\n2,3\n", "--header no", false)]
    [InlineData("%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 1.5\n3 3 -2\n", "", false)]
    [InlineData("%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3\n", "", false)]
    [InlineData("id x y kind\n'p q' 1 2 yes\nr 3,5 4 no\n", "--ignore 1", true)]
    [InlineData("+1 1:0.5 3:2\n-1 qid:2 2:1 # c\n", "", true)]
    [InlineData("@relation r\n@attribute 'a b' real\n@attribute y {p,'q r'}\n@data\n1.5,p\n{0 2, 1 'q r'}\n{}\n", "", true)]
    [InlineData("\"k\" \"n\" \"y\"\n\"1\" \"a\" NA TRUE\n\"2\" \"b\" 1 FALSE\n\"3\" \"b\" 2 TRUE\n", "", true)]
    [InlineData("k,m,y\na,True,p\nb,False,q\na,,q\na,True,q\n", "--header yes", true)]
    [InlineData("@relation r\n@attribute k {a,b}\n@attribute y {p,q}\n@data\na,p,{2}\n{0 b, 1 q}\n?,q\na q\n", "", true)]
    public void A_mutated_text_gives_finite_numbers_or_a_clean_error(string text, string flags, bool isLabelled) =>
        Mutate(Encoding.UTF8.GetBytes(text), bytes => isLabelled ? Reading.Labelled(bytes, flags).Features : Reading.Matrix(bytes, flags).Values);

    [Fact]
    public void A_mutated_NumPy_file_gives_finite_numbers_or_a_clean_error() =>
        Mutate(MatrixFileTests.Numpy(1, "<f4", "True", "(2, 1)", "0000C03F000000C0"), bytes => Reading.Matrix(bytes).Values);

    private static void Mutate(byte[] valid, Func<byte[], StoredMatrix> read)
    {
        Assert.NotEqual(0, read(valid).Length);
        ReadOnlySpan<byte> telling = "0129 \t\n\r,;|.:-e\"'\\#%{}@?"u8;
        var random = new Random(1);
        for (int mutant = 0; mutant < Mutants; mutant++)
        {
            List<byte> bytes = [.. valid];
            for (int edits = random.Next(1, 5); edits > 0; edits--)
            {
                int at = random.Next(bytes.Count + 1);
                bytes.RemoveRange(at, Math.Min(bytes.Count - at, random.Next(10) == 0 ? random.Next(valid.Length) : random.Next(2)));
                bytes.InsertRange(at, random.Next(8) == 0 ? [(byte)random.Next(256)] : random.GetItems(telling, random.Next(3)));
            }

            Exception? error = Record.Exception(() => Assert.True(read([.. bytes]).View.Values.ToArray().All(double.IsFinite)));
            Assert.True(error is null or InputFormatException, $"{Encoding.Latin1.GetString([.. bytes])}\n{error}");
        }
    }
}
