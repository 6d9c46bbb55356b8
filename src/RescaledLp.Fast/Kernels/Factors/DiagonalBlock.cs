using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Kernels.Factors;

/// <summary>Substitution with a 4×4 block U on the diagonal of a Cholesky factor, in scalar registers.</summary>
internal static unsafe class DiagonalBlock
{
    /// <summary>x ← U⁻ᵀx.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Forward(double* u0, nint stride, ref double x0, ref double x1, ref double x2, ref double x3)
    {
        double* u1 = u0 + stride, u2 = u1 + stride, u3 = u2 + stride;
        x0 *= u0[0];
        x1 = (x1 - (u0[1] * x0)) * u1[1];
        x2 = (x2 - (u0[2] * x0) - (u1[2] * x1)) * u2[2];
        x3 = (x3 - (u0[3] * x0) - (u1[3] * x1) - (u2[3] * x2)) * u3[3];
    }

    /// <summary>x ← U⁻¹x.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Backward(double* u0, nint stride, ref double x0, ref double x1, ref double x2, ref double x3)
    {
        double* u1 = u0 + stride, u2 = u1 + stride, u3 = u2 + stride;
        x3 *= u3[3];
        x2 = (x2 - (u2[3] * x3)) * u2[2];
        x1 = (x1 - (u1[3] * x3) - (u1[2] * x2)) * u1[1];
        x0 = (x0 - (u0[3] * x3) - (u0[2] * x2) - (u0[1] * x1)) * u0[0];
    }
}
