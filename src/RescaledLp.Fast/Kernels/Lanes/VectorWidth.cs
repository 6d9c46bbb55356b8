using System.Runtime.Intrinsics;

namespace RescaledLp.Fast.Kernels.Lanes;

/// <summary>Which lanes this processor gets.</summary>
internal static class VectorWidth
{
    public static int Bits => !Lanes256.IsSupported ? 128 : Vector512.IsHardwareAccelerated ? 512 : 256;
}
