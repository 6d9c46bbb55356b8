using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels.Exact;

namespace RescaledLp.Fast.Proofs.Geometry;

/// <summary>A sum of products in twice the precision of a double, and the sum of their sizes. Overflow makes the value NaN.</summary>
internal struct ProductSum
{
    private double sum, lost;

    public readonly double Value => sum + lost;

    public double Size { get; private set; }

    [MethodImpl(Jit.Hot)]
    public static ProductSum Of(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ProductSum total = default;
        for (int j = 0; j < a.Length; j++)
        {
            total.Add(a[j], b[j]);
        }

        return total;
    }

    [MethodImpl(Jit.Inline)]
    public void Add(double a, double b)
    {
        Compensated.AddProduct(a, b, ref sum, ref lost);
        Size += Math.Abs(a * b);
    }
}
