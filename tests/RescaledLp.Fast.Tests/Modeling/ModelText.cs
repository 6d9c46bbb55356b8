using System.Text;
using RescaledLp.Fast.Families;
using static System.FormattableString;

namespace RescaledLp.Fast.Tests;

/// <summary>Reads a model from a string, and spells out a model's dense form, so that a test states all of it in one line.</summary>
internal static class ModelText
{
    public static LinearModel Read(string text, ModelReadOptions? options = null) =>
        ModelFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), options, "model");

    public static InputFormatException Refusal(string text, ModelReadOptions? options = null) =>
        Assert.Throws<InputFormatException>(() => Read(text, options));

    /// <summary>Such as "min 1 2 + 0; c [-inf 4] 1 1; x [0 inf]; y [0 1]". Numbers round-trip, so equal text means equal bits.</summary>
    public static string Describe(LinearModel model)
    {
        var program = model.ToProgram();
        List<string> parts = [$"{(program.Maximize ? "max" : "min")} {Numbers(program.Cost)} + {Numbers([program.Offset])}"];
        foreach (var (i, row) in model.Constraints.Index())
        {
            parts.Add($"{row.Name} [{Numbers([program.RowLower[i], program.RowUpper[i]])}] {Numbers(program.Matrix.Row(i))}");
        }

        foreach (var (j, column) in model.Variables.Index())
        {
            parts.Add($"{column.Name} [{Numbers([program.Lower[j], program.Upper[j]])}]");
        }

        return string.Join("; ", parts);
    }

    /// <summary>All the numbers of a dense or a sparse program, without names.</summary>
    public static string Describe(LinearProgram program)
    {
        SparseLp lp = SparseLp.Copy(program);
        double[][] parts = [[lp.Maximize ? 1 : 0, lp.Offset], lp.Cost, lp.Lower, lp.Upper, lp.RowLower, lp.RowUpper, lp.Values];
        return $"{string.Join(' ', lp.Starts)}; {string.Join(' ', lp.Indices)}; {string.Join("; ", parts.Select(part => Numbers(part)))}";
    }

    private static string Numbers(ReadOnlySpan<double> values) =>
        string.Join(' ', values.ToArray().Select(value => Invariant($"{value:R}").Replace("Infinity", "inf", StringComparison.Ordinal)));
}
