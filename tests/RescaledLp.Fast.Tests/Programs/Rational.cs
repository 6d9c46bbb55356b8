using System.Numerics;

namespace RescaledLp.Fast.Tests.Programs;

/// <summary>An exact fraction in lowest terms, with a positive denominator.</summary>
internal readonly record struct Rational(BigInteger Numerator, BigInteger Denominator)
{
    public int Sign => Numerator.Sign;

    public static implicit operator Rational(double value)
    {
        int exponent = value == 0 ? 0 : Math.ILogB(value) - 52;
        var mantissa = new BigInteger(Math.ScaleB(value, -exponent));
        return Of(mantissa << Math.Max(0, exponent), BigInteger.One << Math.Max(0, -exponent));
    }

    public static Rational operator +(Rational a, Rational b) => Of((a.Numerator * b.Denominator) + (b.Numerator * a.Denominator), a.Denominator * b.Denominator);

    public static Rational operator -(Rational a) => new(-a.Numerator, a.Denominator);

    public static Rational operator -(Rational a, Rational b) => a + -b;

    public static Rational operator *(Rational a, Rational b) => Of(a.Numerator * b.Numerator, a.Denominator * b.Denominator);

    public static Rational operator /(Rational a, Rational b) => Of(a.Numerator * b.Denominator, a.Denominator * b.Numerator);

    public double ToDouble()
    {
        int shift = (int)(64 + Denominator.GetBitLength() - Numerator.GetBitLength());
        return Math.ScaleB((double)((Numerator << Math.Max(0, shift)) / (Denominator << Math.Max(0, -shift))), -shift);
    }

    private static Rational Of(BigInteger numerator, BigInteger denominator)
    {
        BigInteger common = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        return new(numerator / common, denominator / common);
    }
}
