using System.Reflection;
using RescaledLp.Fast.Kernels.Lanes;
using Xunit.Sdk;

namespace RescaledLp.Fast.Tests.Kernels;

/// <summary>Runs a theory once for each lane struct that can run here. AVX2 is enough for the 512-bit one, as pairs of halves.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class AtEveryWidthAttribute : DataAttribute
{
    public override IEnumerable<object[]> GetData(MethodInfo testMethod) => Lanes256.IsSupported ? [[128], [256], [512]] : [[128]];

    /// <summary>Picks the instance of a generic test for one width.</summary>
    internal static Action Pick(int bits, Action narrow, Action middle, Action wide) => bits switch
    {
        128 => narrow,
        256 => middle,
        _ => wide,
    };
}
