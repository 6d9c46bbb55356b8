using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Programs.Simplex;
using RescaledLp.Fast.Programs.Simplex.Bases;

namespace RescaledLp.Fast.Programs.Plans;

/// <summary>The methods that keep the matrix sparse.</summary>
internal sealed class SparsePlan<V>(Capacity capacity, SimplexSolver<V> simplex) : Plan<V>
    where V : unmanaged, ILanes<V>
{
    private readonly SparseBasis<V> basis = new(capacity);
    private readonly ILpMethod<V>[] methods = [simplex];

    public override Basis<V> Basis
    {
        [MethodImpl(Jit.Hot)]
        get => basis;
    }

    [MethodImpl(Jit.Hot)]
    public override int GramOrder(int rows, int columns) => 0;

    [MethodImpl(Jit.Hot)]
    public override void Carve(Workspace workspace, int rows, int columns)
    {
        simplex.Carve(workspace);
        basis.Carve(workspace, rows, columns, follows: false);
    }

    public override void Allocate()
    {
    }

    [MethodImpl(Jit.Hot)]
    public override ReadOnlySpan<ILpMethod<V>> Methods(int rows, int columns) => methods;
}
