using System.Numerics;

namespace RescaledLp.Fast.Families;

/// <summary>An integer times a power of two. Every finite double is one, and their sums and products are exact.</summary>
public readonly struct Dyadic
{
    private const int FractionBits = 52;

    private readonly BigInteger mantissa;
    private readonly int exponent;

    private Dyadic(BigInteger mantissa, int exponent) => (this.mantissa, this.exponent) = (mantissa, exponent);

    public int Sign => mantissa.Sign;

    public static implicit operator Dyadic(double value)
    {
        if (!double.IsFinite(value))
        {
            throw new ArgumentOutOfRangeException(nameof(value), value, "Only a finite number has an exact value.");
        }

        int exponent = value == 0 ? 0 : Math.ILogB(value) - FractionBits;
        return new((long)Math.ScaleB(value, -exponent), exponent);
    }

    public static Dyadic operator +(Dyadic left, Dyadic right)
    {
        int least = Math.Min(left.exponent, right.exponent);
        return new((left.mantissa << (left.exponent - least)) + (right.mantissa << (right.exponent - least)), least);
    }

    public static Dyadic operator -(Dyadic left, Dyadic right) => left + new Dyadic(-right.mantissa, right.exponent);

    public static Dyadic operator *(Dyadic left, Dyadic right) => new(left.mantissa * right.mantissa, left.exponent + right.exponent);

    public static Dyadic Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.Length, left.Length);
        Dyadic sum = 0;
        for (int j = 0; j < left.Length; j++)
        {
            sum += (Dyadic)left[j] * right[j];
        }

        return sum;
    }

    /// <summary>A number that is not above the square root of this one, and within a few units in the last place of a double.</summary>
    public Dyadic SquareRootFromBelow()
    {
        // Keep as many leading bits as a double holds exactly, and leave an even exponent.
        int dropped = (int)mantissa.GetBitLength() - FractionBits;
        dropped += (exponent + dropped) & 1;
        double root = Math.Max(0, Math.BitDecrement(Math.Sqrt((double)(mantissa >> dropped))));
        return root * new Dyadic(1, (exponent + dropped) / 2);
    }
}
