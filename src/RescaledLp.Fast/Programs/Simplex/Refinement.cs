using System.Numerics;
using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Exact;
using RescaledLp.Fast.Kernels.Sparse;
using RescaledLp.Fast.Programs.Simplex.Bases;
using RescaledLp.Fast.Proofs.Programs;

namespace RescaledLp.Fast.Programs.Simplex;

/// <summary>
/// Iterative refinement of a tableau's vectors, with residuals that are exact on the caller's own matrix. One round takes a
/// well-conditioned vertex to its last bit, and makes zeros of the entries that should be.
/// </summary>
internal sealed class Refinement<V>(GivenProgram<V> given, Tableau<V> tableau, Budget budget)
    where V : unmanaged, ILanes<V>
{
    /// <summary>An entry below this share of a correction's largest is that correction's own error.</summary>
    private const double Dust = 1e-10;

    /// <summary>A change below this share of an entry is its last bits.</summary>
    private const double LastBits = 4e-16;

    private Block<V> pair, sum, lost, nonbasicResiduals, basicResiduals;

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace)
    {
        (pair, sum, lost) = (workspace.Vector<V>(given.Lower.Length), workspace.Vector<V>(given.Columns), workspace.Vector<V>(given.Columns));
        (nonbasicResiduals, basicResiduals) = (workspace.Vector<V>(given.Columns), workspace.Vector<V>(given.Rows));
    }

    /// <summary>The columns of a point or a ray in the caller's units. It holds until the next call that reads values.</summary>
    [MethodImpl(Jit.Hot)]
    public Block<V> Columns(Block<V> nonbasic, Block<V> basic)
    {
        Block<V> x = given.OnColumns(pair), unit = given.OnColumns(tableau.Unit);
        IndexBlock slots = tableau.Basis.Slot;
        if (x.Length > 0)
        {
            x.At(x.Length - V.Count) = default;
        }

        if (given.Rows > given.Columns)
        {
            for (int j = 0, k = given.FirstColumn, columns = given.Columns; j < columns; j++, k++)
            {
                x[j] = unit[j] * (slots[k] < 0 ? nonbasic[~slots[k]] : basic[slots[k]]);
            }

            return x;
        }

        // With few rows it is quicker to write them too than to ask of each variable what it is.
        Slots<V>.Scatter(tableau.Basis.Basic.Span, basic, pair);
        Slots<V>.Scatter(tableau.Basis.Nonbasic.Span, nonbasic, pair);
        Vectors<V>.Multiply(x, unit, x);

        return x;
    }

    /// <summary>The rows' duals in the caller's units, times a factor. Of the basic rows only the <paramref name="target"/> slot may have a cost.</summary>
    [MethodImpl(Jit.Hot)]
    public Block<V> Duals(double factor, int target)
    {
        Block<V> y = given.OnRows(pair), unit = tableau.Unit, reduced = tableau.Reduced;
        for (int i = 0; i < y.Length; i += V.Count)
        {
            y.At(i) = default;
        }

        for (int k = 0, count = Math.Min(given.Rows, given.Columns); k < count; k++)
        {
            (int held, int slot) = tableau.Basis.HeldRow(k);
            if (slot >= 0)
            {
                y[held] = factor * reduced[slot] / unit[held];
            }
        }

        if (target >= 0 && tableau.Basis.Basic[target] is int row && row < y.Length)
        {
            y[row] = -factor * tableau.Basic.Cost[target] / unit[row];
        }

        return y;
    }

    /// <summary>One round on the basic part of a point or a ray. The basic rows are right afterwards only if asked for. Returns whether nothing changed.</summary>
    [MethodImpl(Jit.Hot)]
    public bool RefineValues(in MatrixView matrix, Block<V> nonbasic, Block<V> basic, bool withRows)
    {
        Basis<V> basis = tableau.Basis;
        Block<V> x = Columns(nonbasic, basic), unit = tableau.Unit, residuals = nonbasicResiduals, start = basic;
        double largest = 0;
        for (int q = 0; q < residuals.Length; q++)
        {
            int row = q < given.Columns ? basis.Nonbasic[q] : given.Rows;
            residuals[q] = row < given.Rows && !Interrupted(q) ? -ExactRows<V>.Residual(matrix, row, x, nonbasic[q] * unit[row]) / unit[row] : 0;
            largest = double.MaxNative(largest, Math.Abs(residuals[q]));
        }

        if (withRows)
        {
            Vectors<V>.Scale(1, basic, start = basicResiduals);
            for (int p = 0; p < given.Rows && !Interrupted(p); p++)
            {
                int row = basis.Basic[p];
                start[p] = row < given.Rows ? ExactRows<V>.Residual(matrix, row, x, 0) / unit[row] : start[p];
            }
        }

        if (largest > 0)
        {
            Vectors<V>.Scale(1 / largest, residuals, residuals);
            basis.Times(residuals, Groups<V>.All(residuals), tableau.Column);
        }

        return (largest == 0 && !withRows) || Correct(basic, start, largest, tableau.Column.Values);
    }

    /// <summary>One round on the reduced costs of the working costs. Returns whether nothing changed.</summary>
    [MethodImpl(Jit.Hot)]
    public bool RefineReducedCosts(in MatrixView matrix, int target)
    {
        Basis<V> basis = tableau.Basis;
        Block<V> y = Duals(1, target), high = sum, low = lost, residuals = basicResiduals, start = nonbasicResiduals, unit = given.OnColumns(tableau.Unit);
        for (int j = 0; j < high.Length; j += V.Count)
        {
            (high.At(j), low.At(j), start.At(j)) = (default, default, tableau.Reduced.At(j));
        }

        for (int i = 0; i < y.Length && !Interrupted(i); i += V.Count)
        {
            residuals.At(i) = default;
            for (uint bits = V.Bits(V.Greater(V.Abs(y.At(i)), default)); bits != 0; bits &= bits - 1)
            {
                int row = i + BitOperations.TrailingZeroCount(bits);
                ExactRows<V>.Add(matrix, row, y[row], high, low);
            }
        }

        double largest = 0;
        Block<V> basicCost = tableau.Basic.Cost, nonbasicCost = tableau.Nonbasic.Cost;
        for (int j = 0, k = given.FirstColumn, columns = given.Columns; j < columns; j++, k++)
        {
            int slot = basis.Slot[k];
            if (slot < 0)
            {
                start[~slot] = nonbasicCost[~slot] - (high[j] * unit[j]) - (low[j] * unit[j]);
            }
            else
            {
                residuals[slot] = basicCost[slot] - (high[j] * unit[j]) - (low[j] * unit[j]);
                largest = double.MaxNative(largest, Math.Abs(residuals[slot]));
            }
        }

        if (largest > 0)
        {
            Vectors<V>.Scale(1 / largest, residuals, residuals);
            basis.Combine(residuals, tableau.Row);
        }

        return Correct(tableau.Reduced, start, largest, tableau.Row.Values);
    }

    /// <summary>vector = start + size·correction, without dust. Returns whether that changed no more than last bits.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool Correct(Block<V> vector, Block<V> start, double size, Block<V> correction)
    {
        V factor = V.All(size), any = V.Greater(factor, default), dust = V.All(Dust * size * Vectors<V>.LargestSize(correction)) & any, changed = default;
        for (int k = 0; k < vector.Length; k += V.Count)
        {
            V value = V.MultiplyAdd(factor, correction.At(k) & any, start.At(k));
            value = V.Select(V.Greater(dust, V.Abs(value)), default, value);
            changed |= V.Greater(V.Abs(value - vector.At(k)), V.MultiplyAdd(V.All(LastBits), V.Abs(value), dust));
            vector.At(k) = value;
        }

        return V.Bits(changed) == 0;
    }

    [MethodImpl(Jit.Inline)]
    private bool Interrupted(int row) => (row & 63) == 32 ? budget.Interrupted() : budget.Stop > Stop.StepLimit;
}
