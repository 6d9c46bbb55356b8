using System.Numerics;
using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Kernels.Exact;

/// <summary>Sums that keep what each operation rounds away, so that sum + lost has twice a double's precision (Ogita, Rump and Oishi).</summary>
internal static class Compensated
{
    /// <summary>Knuth's two-sum, on a double or on each lane of a vector.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Add<T>(T term, ref T sum, ref T lost)
        where T : IAdditionOperators<T, T, T>, ISubtractionOperators<T, T, T>
    {
        T before = sum, after = before + term, taken = after - before;
        lost += before - (after - taken) + (term - taken);
        sum = after;
    }

    /// <summary>Adds a·b, whose own rounding is kept too.</summary>
    [MethodImpl(Jit.Inline)]
    public static void AddProduct(double a, double b, ref double sum, ref double lost)
    {
        double term = a * b;
        Add(term, ref sum, ref lost);
        lost += Math.FusedMultiplyAdd(a, b, -term);
    }

    [MethodImpl(Jit.Hot)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0, lost = 0;
        for (int j = 0; j < a.Length; j++)
        {
            AddProduct(a[j], b[j], ref sum, ref lost);
        }

        return sum + lost;
    }
}
