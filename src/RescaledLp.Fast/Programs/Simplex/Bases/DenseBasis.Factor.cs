using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Factors;
using RescaledLp.Fast.Kernels.Panels;

namespace RescaledLp.Fast.Programs.Simplex.Bases;

// A fresh inverse of the short normals, with repairs.
internal sealed partial class DenseBasis<V>
{
    /// <summary>Gauss–Jordan elimination from the unit normals, with each other normal put where its pivot is largest.</summary>
    [MethodImpl(Jit.Hot)]
    public override bool TryFactor(Care care, Budget budget)
    {
        Block<V> isOpen = otherLine;
        pivotsOnStaleWeights = IsFactored ? pivotsOnStaleWeights : 0;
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
        if (care == Care.Careful)
        {
            Vectors<V>.Scale(1, shortNormals.Entries, spareNormals.Entries);
            hasLu = DenseLu<V>.TryFactor(spareNormals, spareVariables, budget);
        }

        return !budget.Interrupted();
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
        hasLu = false;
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
}
