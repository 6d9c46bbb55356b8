using System.Globalization;

namespace RescaledLp.Fast.Tests.Kernels;

public class VectorWidthTests
{
    private const string Variable = "RESCALEDLP_EXPECTED_BITS";

    // The runtime ignores a misspelt switch, so a run meant for one width could silently test another.
    [FactWhenSet]
    public void The_run_has_the_vector_width_that_was_asked_for() =>
        Assert.Equal(int.Parse(Environment.GetEnvironmentVariable(Variable)!, CultureInfo.InvariantCulture), Engine.VectorBits);

    [AttributeUsage(AttributeTargets.Method)]
    private sealed class FactWhenSetAttribute : FactAttribute
    {
        public FactWhenSetAttribute() => Skip = Environment.GetEnvironmentVariable(Variable) is null ? $"{Variable} is not set." : null;
    }
}
