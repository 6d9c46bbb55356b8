using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace RescaledLp.Fast.Families;

/// <summary>The random numbers of one problem. The same family, size and seed give the same numbers in every run.</summary>
internal sealed class Draws(string family, int m, int n, int seed)
{
    // string.GetHashCode differs from run to run, and neighbouring seeds of Random give related streams.
    private readonly Random random = new(BinaryPrimitives.ReadInt32LittleEndian(
        SHA256.HashData(Encoding.UTF8.GetBytes(FormattableString.Invariant($"{family} {m} {n} {seed}")))));

    private double? spareGaussian;

    /// <summary>A number in [0, 1).</summary>
    public double Uniform() => random.NextDouble();

    /// <summary>An integer from <paramref name="least"/> to <paramref name="most"/>, both included.</summary>
    public int Integer(int least, int most) => random.Next(least, most + 1);

    /// <summary>Powers of ten with exponents from −<paramref name="decades"/> to <paramref name="decades"/>.</summary>
    public double[] Units(int count, int decades) => Rows.Of(count, _ => Math.Pow(10, Integer(-decades, decades)));

    /// <summary>A standard normal number, by Marsaglia's polar method.</summary>
    public double Gaussian()
    {
        if (spareGaussian is double spare)
        {
            spareGaussian = null;
            return spare;
        }

        double u, v, square;
        do
        {
            u = (2 * Uniform()) - 1;
            v = (2 * Uniform()) - 1;
            square = (u * u) + (v * v);
        }
        while (square is >= 1 or 0);

        double factor = Math.Sqrt(-2 * Math.Log(square) / square);
        spareGaussian = v * factor;
        return u * factor;
    }

    public double[] Gaussians(int count) => Rows.Of(count, _ => Gaussian());

    /// <summary>A point of the unit sphere.</summary>
    public double[] Direction(int count) => Rows.Normalize(Gaussians(count));

    /// <summary>Moves each value in place by a random factor, about <paramref name="share"/> away from 1, and returns them.</summary>
    public double[] Drift(double[] values, double share)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] *= Math.Exp(share * Gaussian());
        }

        return values;
    }

    public void Shuffle(double[][] rows) => random.Shuffle(rows);
}
