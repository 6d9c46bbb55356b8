using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Programs.Simplex.Bases;

namespace RescaledLp.Fast.Programs.Plans;

/// <summary>The methods of a solver, their memory, and the order in which a cold solve tries them.</summary>
internal abstract class Plan<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The basis of the solves that bring no warm start.</summary>
    public abstract Basis<V> Basis { get; }

    /// <summary>The most columns of the programs that the methods make of one of this size.</summary>
    public virtual int MostColumns(int rows, int columns) => columns;

    /// <summary>The order of the Gram matrices that the shared passes need room for.</summary>
    public abstract int GramOrder(int rows, int columns);

    /// <summary>Lays out the simplex, its basis and the other methods. It comes last in the workspace.</summary>
    public abstract void Carve(Workspace workspace, int rows, int columns);

    /// <summary>Takes what the last <see cref="Carve"/> needs outside the workspace.</summary>
    public abstract void Allocate();

    /// <summary>Each method takes over when the one before it ends without a proof.</summary>
    public abstract ReadOnlySpan<ILpMethod<V>> Methods(int rows, int columns);
}
