using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Scaling;

namespace RescaledLp.Fast.Cones;

/// <summary>
/// The solver's one copy of A. It starts as the equilibrated unit rows RowScaleᵢ·(Aᵢ∘ColumnScale), and methods then change
/// its coordinates: a working point u is ColumnScale∘(Frame·u) to the caller.
/// </summary>
internal sealed class ScaledCone<V>(Passes<V> passes)
    where V : unmanaged, ILanes<V>
{
    private readonly Equilibration<V> scaling = new(passes);

    public PaddedMatrix<V> Rows, Frame;
    public Block<V> RowScale, ColumnScale;
    private Block<V> scratch;
    private bool hasFrame;

    /// <summary>An upper bound on how much the frame lengthens a vector.</summary>
    public double FrameSize { get; private set; }

    /// <summary>The first row that is all zeros, or −1.</summary>
    public int ZeroRow => scaling.ZeroRow;

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace, int rows, int columns)
    {
        Rows = workspace.Matrix<V>(rows, columns);
        Frame = workspace.Matrix<V>(columns, columns);
        scaling.Carve(workspace, Rows);
        (RowScale, ColumnScale) = (scaling.RowScale, scaling.ColumnScale);
        scratch = workspace.Vector<V>(columns);
    }

    /// <summary>Packs the caller's matrix, scaled by its largest entries.</summary>
    /// <exception cref="ArgumentException">An entry is not finite.</exception>
    [MethodImpl(Jit.Hot)]
    public void Load(MatrixView matrix)
    {
        scaling.Load(matrix, transposed: false, unitFree: false);
        (hasFrame, FrameSize) = (false, 1);
    }

    /// <summary>Packs the matrix again, in a scaling that does not depend on the units it came in.</summary>
    [MethodImpl(Jit.Hot)]
    public void LoadWithoutUnits(MatrixView matrix)
    {
        scaling.Load(matrix, transposed: false, unitFree: true);
        (hasFrame, FrameSize) = (false, 1);
    }

    /// <summary>Goes back to the equilibrated rows, in the present scaling.</summary>
    [MethodImpl(Jit.Hot)]
    public void Reload(MatrixView matrix)
    {
        scaling.Pack(matrix, transposed: false);
        (hasFrame, FrameSize) = (false, 1);
    }

    /// <summary>Changes coordinates by an upper-triangular W: the rows become Rows·W, and the frame Frame·W.</summary>
    [MethodImpl(Jit.Hot)]
    public void Transform(in PaddedMatrix<V> upper)
    {
        passes.MultiplyRows(Rows, upper);
        if (hasFrame)
        {
            passes.MultiplyRows(Frame, upper);
        }
        else
        {
            Vectors<V>.Scale(1, upper.Entries, Frame.Entries);
            hasFrame = true;
        }

        FrameSize = Vectors<V>.Norm(Frame.Entries);
    }

    /// <summary>An entry of the frame, which is the identity until the first change of coordinates.</summary>
    [MethodImpl(Jit.Inline)]
    public double FrameEntry(int row, int column) => hasFrame ? Frame[row, column] : row == column ? 1 : 0;

    /// <summary>Writes a working point in the caller's coordinates.</summary>
    [MethodImpl(Jit.Hot)]
    public void ToCaller(Block<V> point, Block<V> x)
    {
        if (hasFrame)
        {
            passes.Times<One>(Frame, point, scratch);
            point = scratch;
        }

        Vectors<V>.Multiply(point, ColumnScale, x);
    }

    /// <summary>A lower bound on the length that a combination of working rows has among the equilibrated rows.</summary>
    [MethodImpl(Jit.Hot)]
    public double LeastUnitLength(Block<V> combination) => Vectors<V>.Norm(combination) / FrameSize;
}
