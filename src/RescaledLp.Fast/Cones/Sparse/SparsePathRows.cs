using System.Runtime.CompilerServices;
using RescaledLp.Fast.Cones.Faces;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Metrics;

namespace RescaledLp.Fast.Cones.Sparse;

/// <summary>A sparse cone's core, as the primal-dual path sees it.</summary>
internal sealed class SparsePathRows<V>(SparseCone<V> cone, AdaptiveMetric<V> metric) : IPathRows<V>
    where V : unmanaged, ILanes<V>
{
    [MethodImpl(Jit.Hot)]
    public bool TryUpdate(Block<V> weights, Block<V> sum)
    {
        cone.Combine(weights, sum);
        return metric.TryUpdate(weights, 0);
    }

    [MethodImpl(Jit.Hot)]
    public void Solve(Block<V> y, double accuracy) => metric.Solve(y, accuracy);

    [MethodImpl(Jit.Hot)]
    public void Times(Block<V> x, Block<V> result) => cone.Times(x, result);

    [MethodImpl(Jit.Hot)]
    public void Combine(Block<V> weights, Block<V> sum) => cone.Combine(weights, sum);

    [MethodImpl(Jit.Hot)]
    public void ToFirstCoordinates(Block<V> direction, Block<V> result) => Vectors<V>.Scale(1, direction, result);
}
