using System.Globalization;
using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast;

/// <summary>
/// The solver's one copy of A. It starts as the equilibrated unit rows RowScaleᵢ·(Aᵢ∘ColumnScale), and methods then change
/// its coordinates: a working point u is ColumnScale∘(Frame·u) to the caller.
/// </summary>
internal sealed class ScaledCone<V>(Passes<V> passes)
    where V : unmanaged, ILanes<V>
{
    /// <summary>Columns whose largest entries are within this factor need no scaling, which saves well-scaled cones a pass.</summary>
    private const double Balanced = 1.0 / 32;

    /// <summary>More rounds of scaling by largest entries change little.</summary>
    private const int MostRounds = 4;

    /// <summary>Caps one round's change of a column, so that no factor overflows.</summary>
    private const double LeastColumnSize = 1e-60;

    public PaddedMatrix<V> Rows, Frame;
    public Block<V> RowScale, ColumnScale;
    private Block<V> columnSizes, scratch;
    private bool hasFrame;

    /// <summary>An upper bound on how much the frame lengthens a vector.</summary>
    public double FrameSize { get; private set; }

    /// <summary>The first row that is all zeros, or −1.</summary>
    public int ZeroRow { get; private set; }

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace, int rows, int columns)
    {
        Rows = workspace.Matrix<V>(rows, columns);
        Frame = workspace.Matrix<V>(columns, columns);
        RowScale = workspace.Vector<V>(rows);
        ColumnScale = workspace.Vector<V>(columns);
        columnSizes = workspace.Vector<V>(columns);
        scratch = workspace.Vector<V>(columns);
    }

    /// <summary>Packs the caller's matrix, scaled by its largest entries.</summary>
    /// <exception cref="ArgumentException">An entry is not finite.</exception>
    [MethodImpl(Jit.Hot)]
    public void Load(MatrixView matrix)
    {
        Vectors<V>.Fill(ColumnScale, 1);
        Reload(matrix);
        if (!passes.Budget.Interrupted())
        {
            FindOddRows(matrix);
            Balance(matrix);
        }
    }

    /// <summary>Packs the matrix again, in a scaling that does not depend on the units it came in.</summary>
    [MethodImpl(Jit.Hot)]
    public void LoadWithoutUnits(MatrixView matrix)
    {
        int n = matrix.Columns;
        LogScaling.ColumnFactors(matrix, ColumnScale.Span[..n], columnSizes.Span[..n], scratch.Span[..n], passes.Budget);
        Reload(matrix);
        Balance(matrix);
    }

    /// <summary>Goes back to the equilibrated rows, in the present scaling.</summary>
    [MethodImpl(Jit.Hot)]
    public void Reload(MatrixView matrix)
    {
        passes.Normalize(matrix, ColumnScale, Rows, RowScale, columnSizes);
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

    private static void RefuseRow(MatrixView matrix, int row)
    {
        for (int j = 0; j < matrix.Columns; j++)
        {
            double entry = matrix.Row(row)[j];
            if (!double.IsFinite(entry))
            {
                throw new ArgumentException(
                    string.Create(CultureInfo.InvariantCulture, $"The entry in row {row}, column {j} (counted from 0) is {entry}, and must be finite."),
                    nameof(matrix));
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void FindOddRows(MatrixView matrix)
    {
        ZeroRow = -1;
        for (int first = 0; first < RowScale.Length; first += V.Count)
        {
            if (V.Bits(V.Greater(RowScale.At(first), default)) == (1u << V.Count) - 1)
            {
                continue;
            }

            for (int i = first; i < Math.Min(matrix.Rows, first + V.Count); i++)
            {
                if (double.IsNaN(RowScale[i]))
                {
                    RefuseRow(matrix, i);
                }

                ZeroRow = ZeroRow < 0 && RowScale[i] == 0 ? i : ZeroRow;
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Balance(MatrixView matrix)
    {
        for (int round = 0; round < MostRounds && !passes.Budget.Interrupted(); round++)
        {
            double largest = Vectors<V>.LargestSize(columnSizes);
            bool balanced = true;
            for (int j = 0; j < matrix.Columns; j++)
            {
                balanced &= columnSizes[j] == 0 || columnSizes[j] >= Balanced * largest;
            }

            if (balanced)
            {
                return;
            }

            for (int j = 0; j < matrix.Columns; j++)
            {
                double scale = ColumnScale[j] * (columnSizes[j] == 0 ? 1 : largest / Math.Max(columnSizes[j], LeastColumnSize));
                ColumnScale[j] = double.IsFinite(scale) ? scale : ColumnScale[j];
            }

            Reload(matrix);
        }
    }
}
