using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Panels;
using RescaledLp.Fast.Kernels.Sparse;

namespace RescaledLp.Fast.Programs.Simplex.Bases;

/// <summary>
/// The tableau as a product G·W, where W has the order of the program's short side. So a pivot reads the matrix once and writes
/// only W, and a fresh factor costs nothing that grows with the long side.
/// </summary>
/// <remarks>
/// Each variable has a normal. In a tall program that is its row of A, or for a column a unit vector; G holds the normals of the
/// basic variables, and W is the inverse of the nonbasic ones'. A wide program is the same thing for its dual: the normals are the
/// columns of [A, −I], G holds the nonbasic ones, W inverts the basis, and G·W is −Tᵀ. Either way the columns of W are edges, so
/// one of the two methods has its exact steepest-edge weights for free.
/// </remarks>
internal sealed partial class DenseBasis<V> : Basis<V>
    where V : unmanaged, ILanes<V>
{
    private PanelMatrix<V> longNormals;
    private PaddedMatrix<V> shortNormals, inverse, spareNormals;
    private IndexBlock longVariables, shortVariables, spareVariables;
    private Block<V> line, otherLine, products, scratch;
    private bool isTall;

    /// <summary>The inverse gathers error slowly, and a fresh one costs about as much as its order in pivots.</summary>
    public override bool IsWorn
    {
        [MethodImpl(Jit.Hot)]
        get => Updates > 64 + (3 * inverse.Rows);
    }

    /// <summary>The sign of the unit normals, and of G·W against T or Tᵀ.</summary>
    private double Sign
    {
        [MethodImpl(Jit.Inline)]
        get => isTall ? 1 : -1;
    }

    [MethodImpl(Jit.Hot)]
    public override void Carve(Workspace workspace, int rows, int columns, bool follows)
    {
        base.Carve(workspace, rows, columns, follows);
        int length = Math.Max(rows, columns), order = Math.Min(rows, columns);
        isTall = rows >= columns;
        (longVariables, shortVariables) = isTall ? (Basic, Nonbasic) : (Nonbasic, Basic);
        (shortNormals, inverse, spareNormals) = (workspace.Matrix<V>(order, order), workspace.Matrix<V>(order, order), workspace.Matrix<V>(order, order));
        (line, otherLine, products) = (workspace.Vector<V>(order), workspace.Vector<V>(order), workspace.Vector<V>(length));
        (scratch, spareVariables) = (workspace.Vector<V>(2 * V.Count * line.Length), workspace.Indices(order));
        longNormals = new(workspace, length, order);
        copy = workspace.Matrix<V>(follows ? rows + 1 : 0, columns);
    }

    [MethodImpl(Jit.Hot)]
    public override void Times(Block<V> nonbasic, Groups<V> groups, GroupedVector<V> result) => Multiply(isTall, nonbasic, result.Whole());

    [MethodImpl(Jit.Hot)]
    public override void Combine(Block<V> basic, GroupedVector<V> result) => Multiply(!isTall, basic, result.Whole());

    [MethodImpl(Jit.Hot)]
    public override void Row(int leaving, GroupedVector<V> row) => Line(!isTall, leaving, row.Whole());

    [MethodImpl(Jit.Hot)]
    public override void Column(int entering, GroupedVector<V> column) => Line(isTall, entering, column.Whole());

    [MethodImpl(Jit.Hot)]
    public override void ColumnOfDualPivot(int leaving, int entering, GroupedVector<V> row, GroupedVector<V> column)
    {
        if (!isTall)
        {
            Line(isLong: false, entering, column.Whole());
            return;
        }

        V square = default;
        for (int k = 0; k < line.Length; k += V.Count)
        {
            V.Accumulate(ref square, row.Values.At(k), row.Values.At(k));
        }

        SquareInverse<V>.Times(inverse, row.Values, otherLine);
        TakeEdge(entering);
        longNormals.Times<Two>(longNormals.Rows, line, column.Whole(), otherLine, products);
        UpdateRowWeights(leaving, column, products, 1 + V.Sum(square), least: 1);
    }

    [MethodImpl(Jit.Hot)]
    public override void ColumnForPivotAlone(int entering, GroupedVector<V> column)
    {
        if (!isTall)
        {
            Column(entering, column);
        }
    }

    [MethodImpl(Jit.Hot)]
    public override void StartColumnWeights()
    {
        if (!isTall)
        {
            base.StartColumnWeights();
        }
    }

    [MethodImpl(Jit.Hot)]
    public override void UpdateColumnWeights(int entering, GroupedVector<V> row)
    {
        if (!isTall)
        {
            base.UpdateColumnWeights(entering, row);
        }
    }

    [MethodImpl(Jit.Hot)]
    public override void Pivot(int leaving, int entering, GroupedVector<V> row, GroupedVector<V> column)
    {
        (Block<V> shortLine, int slot) = isTall ? (row.Values, entering) : (column.Values, leaving);
        SquareInverse<V>.Replace(inverse, slot, shortLine, Sign * shortLine[slot], line, isTall ? ColumnWeights : RowWeights);
        Swap(leaving, entering);
        Updates++;
    }

    /// <summary>Gauss–Jordan elimination from the unit normals, with each other normal put where its pivot is largest.</summary>
    [MethodImpl(Jit.Hot)]
    public override bool TryFactor(Care care, Budget budget)
    {
        Block<V> isOpen = otherLine;
        Vectors<V>.Scale(1, shortNormals.Entries, spareNormals.Entries);
        shortVariables.Span.CopyTo(spareVariables.Span);
        StartWithUnitNormals();
        Vectors<V>.Fill(isOpen, 1);
        foreach (int variable in spareVariables.Span)
        {
            if (IsUnit(variable))
            {
                isOpen[variable - FirstUnit] = 0;
                PlaceShort(variable, variable - FirstUnit);
            }
        }

        double least = care switch { Care.Guess => 1e-6, Care.Fast => 1e-11, _ => 1e-290 };
        for (int old = 0; old < inverse.Rows; old++)
        {
            if (IsUnit(spareVariables[old]) || (!budget.Interrupted() && TryInsert(old, isOpen, least)))
            {
                spareVariables[old] = -1;
            }
        }

        for (int old = 0, open = 0; old < inverse.Rows; old++)
        {
            if (spareVariables[old] >= 0)
            {
                for (; isOpen[open] == 0; open++)
                {
                }

                Reject(old, open++);
            }
        }

        (Updates, IsFactored) = (0, true);
        return !budget.Interrupted();
    }

    [MethodImpl(Jit.Hot)]
    protected override void Swap(int leaving, int entering)
    {
        (int longSlot, int shortSlot) = isTall ? (leaving, entering) : (entering, leaving);
        Block<V> normal = shortNormals.Row(shortSlot), panel = longNormals.Panel(longSlot & -V.Count);
        for (int k = 0, place = longSlot & (V.Count - 1), order = inverse.Rows; k < order; k++, place += V.Count)
        {
            (normal[k], panel[place]) = (panel[place], normal[k]);
        }

        SwapVariables(leaving, entering);
    }

    /// <summary>The variable whose normal is the first unit vector.</summary>
    private int FirstUnit
    {
        [MethodImpl(Jit.Inline)]
        get => isTall ? FirstColumn : 0;
    }

    [MethodImpl(Jit.Inline)]
    private bool IsUnit(int variable) => (variable >= FirstColumn) == isTall;

    [MethodImpl(Jit.Inline)]
    private void PlaceShort(int variable, int slot) => (shortVariables[slot], Slot[variable]) = (variable, isTall ? ~slot : slot);

    [MethodImpl(Jit.Hot)]
    private void StartWithUnitNormals()
    {
        Block<V> normals = shortNormals.Entries, entries = inverse.Entries, weights = isTall ? ColumnWeights : RowWeights;
        for (int k = 0; k < normals.Length; k += V.Count)
        {
            normals.At(k) = entries.At(k) = default;
        }

        for (int k = 0, step = inverse.Stride + 1, end = inverse.Rows * step; k < end; k += step)
        {
            normals[k] = entries[k] = Sign;
        }

        for (int k = 0; k < weights.Length; k += V.Count)
        {
            weights.At(k) = V.All(1);
        }
    }

    [MethodImpl(Jit.Hot)]
    private bool TryInsert(int old, Block<V> isOpen, double least)
    {
        SquareInverse<V>.Combine(inverse, ref spareNormals[old, 0], 1, 1, line);
        V best = default;
        for (int k = 0; k < line.Length; k += V.Count)
        {
            V size = V.Abs(line.At(k)) * isOpen.At(k);
            best = V.Max(best, V.Tag(size & V.Greater(size, V.All(least)) & V.Greater(V.All(double.MaxValue), size), k));
        }

        int slot = Tags.IndexIn(V.Largest(best));
        if (slot < 0)
        {
            return false;
        }

        SquareInverse<V>.Replace(inverse, slot, line, line[slot], scratch, isTall ? ColumnWeights : RowWeights);
        Vectors<V>.Scale(1, spareNormals.Row(old), shortNormals.Row(slot));
        isOpen[slot] = 0;
        PlaceShort(spareVariables[old], slot);
        return true;
    }

    /// <summary>Sends a dependent normal to the long slot of a unit normal that has stayed in the inverse.</summary>
    [MethodImpl(Jit.Hot)]
    private void Reject(int old, int slot)
    {
        int unit = FirstUnit + slot, variable = spareVariables[old], longSlot = isTall ? Slot[unit] : ~Slot[unit];
        for (int k = 0; k < inverse.Rows; k++)
        {
            longNormals[longSlot, k] = spareNormals[old, k];
        }

        (longVariables[longSlot], Slot[variable]) = (variable, Slot[unit]);
        PlaceShort(unit, slot);
    }

    [MethodImpl(Jit.Inline)]
    private void TakeEdge(int slot)
    {
        Block<V> entries = inverse.Entries, edge = line;
        double sign = Sign;
        for (int k = 0, order = inverse.Rows, stride = inverse.Stride; k < order; k++, slot += stride)
        {
            edge[k] = sign * entries[slot];
        }
    }

    /// <summary>A row or column of T: the long one of a short slot, or the short one of a long slot.</summary>
    [MethodImpl(Jit.Inline)]
    private void Line(bool isLong, int slot, Block<V> result)
    {
        if (isLong)
        {
            TakeEdge(slot);
            longNormals.Times<One>(longNormals.Rows, line, result, default, default);
        }
        else
        {
            SquareInverse<V>.Combine(inverse, ref longNormals[slot, 0], V.Count, Sign, result);
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Multiply(bool toLong, Block<V> vector, Block<V> result)
    {
        if (toLong)
        {
            SquareInverse<V>.Times(inverse, vector, line);
            for (int k = 0; k < inverse.Rows && !isTall; k++)
            {
                line[k] = -line[k];
            }

            longNormals.Times<One>(longNormals.Rows, line, result, default, default);
        }
        else if (line.Length > 0)
        {
            longNormals.Combine(vector, line, scratch);
            SquareInverse<V>.Combine(inverse, ref line[0], 1, Sign, result);
        }
    }
}
