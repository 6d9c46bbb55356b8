using System.ComponentModel.DataAnnotations;

namespace RescaledLp.Fast.Service;

/// <summary>What the service takes on. Set any of them in the section Limits of the configuration, as in <c>--Limits:Rows=5000</c>.</summary>
internal sealed class ServiceLimits
{
    [Range(0, int.MaxValue)]
    public int Rows { get; set; } = 2000;

    [Range(0, int.MaxValue)]
    public int Columns { get; set; } = 100;

    /// <summary>The default holds a matrix of the default size with all its digits.</summary>
    [Range(1, int.MaxValue)]
    public int BodyBytes { get; set; } = 8 << 20;

    /// <summary>The time limit of a request that names none, and the longest that one may name.</summary>
    [Range(1, int.MaxValue)]
    public int TimeLimitMs { get; set; } = 1000;

    /// <summary>A solve keeps a core busy, so more solvers than cores would only make each slower.</summary>
    [Range(1, int.MaxValue)]
    public int Solvers { get; set; } = Environment.ProcessorCount;

    /// <summary>The streams whose basis is kept. Each holds copies of a program of the largest size.</summary>
    [Range(1, int.MaxValue)]
    public int Streams { get; set; } = 16;
}
