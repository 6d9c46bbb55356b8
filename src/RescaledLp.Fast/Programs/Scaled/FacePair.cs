using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Programs.Scaled;

/// <summary>A scaled primal-dual pair, with a guess at the face that it lies on. Both are vectors over the variables.</summary>
[method: MethodImpl(Jit.Inline)]
internal readonly struct FacePair<V>(Workspace workspace, int variables)
    where V : unmanaged, ILanes<V>
{
    /// <summary>The duals on the rows, and x on the columns.</summary>
    public readonly Block<V> Values = workspace.Vector<V>(variables);

    /// <summary>1 for a variable that is held at its lower bound, −1 at its upper bound, and 0 if it is not held.</summary>
    public readonly Block<V> Held = workspace.Vector<V>(variables);
}
