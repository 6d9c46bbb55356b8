using RescaledLp.Fast.Formats;
using RescaledLp.Fast.Formats.Polytopes;

namespace RescaledLp.Fast;

/// <summary>The polytope Ax ≥ b of an .ine file, the H-representation of cdd and lrs. The file's row (c, a) stands for c + a·x ≥ 0.</summary>
public sealed class PolytopeFile
{
    internal PolytopeFile(double[,] matrix, double[] lower, int[] equalities, IReadOnlyList<string> warnings) =>
        (Matrix, Lower, Equalities, Warnings) = (matrix, lower, equalities, warnings);

    /// <summary>A, in the file's order. Each entry is the double nearest to the file's number. The option nonnegative appends the rows x ≥ 0.</summary>
    public double[,] Matrix { get; }

    /// <summary>b, which is the file's first column negated.</summary>
    public double[] Lower { get; }

    /// <summary>The rows that the linearity line names, in order and counted from 0.</summary>
    public int[] Equalities { get; }

    /// <summary>Options that were ignored although cdd or lrs would change the polytope for them.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal bool IsNonnegative { get; init; }

    /// <summary>Reads a file, gzipped or not.</summary>
    /// <exception cref="InputFormatException">The file is malformed, cut off, too large, or a V-representation.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static PolytopeFile Read(string path)
    {
        using var source = TextSource.Open(path);
        return new IneReader(source).Read();
    }

    /// <summary>Reads to the end of a stream, which need not seek and stays open. Messages call it <paramref name="name"/>.</summary>
    /// <exception cref="InputFormatException">The text is malformed, cut off, too large, or a V-representation.</exception>
    public static PolytopeFile Read(Stream stream, string name = "input")
    {
        using var source = new TextSource(stream, name);
        return new IneReader(source).Read();
    }
}
