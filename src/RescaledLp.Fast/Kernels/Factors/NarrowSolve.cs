using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Kernels.Factors;

/// <summary>
/// Both triangular solves for a factor of order eight, in scalar registers. Vectors gain nothing at this size, and loading one
/// from entries that were just stored singly stalls.
/// </summary>
internal static unsafe class NarrowSolve
{
    public const int Order = 8;

    /// <summary>Where the lower right 4×4 block starts.</summary>
    private const int Corner = (4 * Order) + 4;

    /// <summary>x ← (UᵀU)⁻¹x.</summary>
    [MethodImpl(Jit.Loop)]
    public static void Run(double* u, Span<double> x)
    {
        x = x[..Order];
        double x0 = x[0], x1 = x[1], x2 = x[2], x3 = x[3];
        DiagonalBlock.Forward(u, Order, ref x0, ref x1, ref x2, ref x3);
        double x4 = Less(x[4], u + 4, Order, x0, x1, x2, x3), x5 = Less(x[5], u + 5, Order, x0, x1, x2, x3);
        double x6 = Less(x[6], u + 6, Order, x0, x1, x2, x3), x7 = Less(x[7], u + 7, Order, x0, x1, x2, x3);
        DiagonalBlock.Forward(u + Corner, Order, ref x4, ref x5, ref x6, ref x7);
        DiagonalBlock.Backward(u + Corner, Order, ref x4, ref x5, ref x6, ref x7);
        (x[4], x[5], x[6], x[7]) = (x4, x5, x6, x7);
        x3 = Less(x3, u + (3 * Order) + 7, -1, x7, x6, x5, x4);
        x2 = Less(x2, u + (2 * Order) + 7, -1, x7, x6, x5, x4);
        x1 = Less(x1, u + Order + 7, -1, x7, x6, x5, x4);
        x0 = Less(x0, u + 7, -1, x7, x6, x5, x4);
        DiagonalBlock.Backward(u, Order, ref x0, ref x1, ref x2, ref x3);
        (x[0], x[1], x[2], x[3]) = (x0, x1, x2, x3);
    }

    /// <summary>Takes four products from a value. They come in the order in which their factors were found.</summary>
    [MethodImpl(Jit.Inline)]
    private static double Less(double value, double* u, int step, double a, double b, double c, double d) =>
        value - (u[0] * a) - (u[step] * b) - (u[2 * step] * c) - (u[3 * step] * d);
}
