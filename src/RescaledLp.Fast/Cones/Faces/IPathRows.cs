using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Cones.Faces;

/// <summary>The rows under a <see cref="FacePath{V}"/>, with its Newton matrix H = Σ hᵢ AᵢAᵢᵀ. Dense rows may change coordinates; sparse ones do not.</summary>
internal interface IPathRows<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Takes h, and writes Σ hᵢAᵢ. Returns false if H cannot be solved.</summary>
    bool TryUpdate(Block<V> weights, Block<V> sum);

    /// <summary>y ← H⁻¹y, with a residual of at most about this share.</summary>
    void Solve(Block<V> y, double accuracy);

    /// <summary>result = A·x.</summary>
    void Times(Block<V> x, Block<V> result);

    /// <summary>sum = weights·A.</summary>
    void Combine(Block<V> weights, Block<V> sum);

    /// <summary>Writes a direction in the coordinates that the rows first had.</summary>
    void ToFirstCoordinates(Block<V> direction, Block<V> result);
}
