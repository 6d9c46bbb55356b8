using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Programs.Simplex.Bases;

namespace RescaledLp.Fast.Programs.Presolve;

/// <summary>A dense basis for the reduced programs that have few zeros, in memory that grows only with the entries.</summary>
internal sealed class SmallDenseBasis<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The room in doubles: so much for any program and so much for each entry, up to what a second-level cache holds.</summary>
    private const int LeastRoom = 2048, RoomPerEntry = 3, MostRoom = 1 << 18;

    public readonly DenseBasis<V> Basis = new();

    private readonly Workspace workspace = new(), counter = new();

    public SmallDenseBasis(int maxEntries)
    {
        workspace.Vector<V>(Room(maxEntries));
        workspace.Allocate();
    }

    /// <summary>Lays the basis out for a program, if it fits in the room that the program's own entries allow.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryCarve(int rows, int columns, int entries)
    {
        if ((long)rows * columns > Room(entries))
        {
            return false;
        }

        counter.Rewind();
        Basis.Carve(counter, rows, columns, follows: false);
        if (counter.Position > Room(entries))
        {
            return false;
        }

        workspace.Rewind();
        Basis.Carve(workspace, rows, columns, follows: false);
        return true;
    }

    [MethodImpl(Jit.Inline)]
    private static int Room(int entries) => (int)Math.Min(LeastRoom + ((long)RoomPerEntry * entries), MostRoom);
}
