using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Programs.Scaled;
using RescaledLp.Fast.Proofs.Programs;

namespace RescaledLp.Fast.Programs.Reduction;

/// <summary>
/// The scaled program, or its dual, as: minimise an affine function of free unknowns, while other affine functions (the
/// <i>conditions</i>) are zero or at least zero. A function is a row of coefficients with its constant behind them.
/// </summary>
/// <remarks>
/// In the primal form the unknowns are x, and each finite side is a condition. In the dual form they are the rows' duals, and each
/// item's multiplier must have the sign of its <i>anchor</i>, the side nearer to zero. An item with two sides adds one unknown, the
/// multiplier of its far side.
/// </remarks>
internal sealed class InequalityForm<V>(GivenProgram<V> given, ScaledProgram<V> scaled)
    where V : unmanaged, ILanes<V>
{
    private const int NoExtra = -1;

    /// <summary>For each condition: its item, the sign with which it takes the item's function, and the extra unknown that it adds.</summary>
    private IndexBlock items, signs, extras;

    public bool IsDual { get; private set; }

    /// <summary>Also the index of a function's constant.</summary>
    public int Unknowns { get; private set; }

    public int Conditions { get; private set; }

    /// <summary>The conditions begin with this many equalities.</summary>
    public int Equalities { get; private set; }

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace, int conditions) =>
        (items, signs, extras) = (workspace.Indices(conditions), workspace.Indices(conditions), workspace.Indices(conditions));

    /// <summary>Lists the conditions of one form.</summary>
    [MethodImpl(Jit.Hot)]
    public void Load(bool dual)
    {
        (IsDual, Unknowns, Conditions) = (dual, dual ? given.Rows : given.Columns, 0);
        for (int k = 0; k < given.FirstColumn + given.Columns; k++)
        {
            if (!IsPadding(k) && (dual ? AnchorSign(k) == 0 : scaled.Lower[k] == scaled.Upper[k]))
            {
                Add(k, 1, NoExtra);
            }
        }

        Equalities = Conditions;
        for (int k = 0; k < given.FirstColumn + given.Columns; k++)
        {
            if (AnchorSign(k) == 0 || scaled.Lower[k] == scaled.Upper[k])
            {
                continue;
            }

            bool twoSided = double.IsFinite(scaled.Upper[k] - scaled.Lower[k]);
            int extra = dual && twoSided ? Unknowns++ : NoExtra;
            Add(k, AnchorSign(k), extra);
            if (twoSided)
            {
                Add(k, dual ? 0 : -AnchorSign(k), extra);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    public void WriteCondition(int condition, Block<V> function)
    {
        int item = items.Span[condition], sign = signs.Span[condition], extra = extras.Span[condition];
        Vectors<V>.Fill(function, 0);
        AddItem(item, sign, function);
        if (!IsDual)
        {
            function[Unknowns] = sign > 0 ? -scaled.Lower[item] : scaled.Upper[item];
        }
        else if (extra != NoExtra)
        {
            function[extra] = 1;
        }
    }

    /// <summary>Writes the scaled cost, or in the dual form the negated bound that the duals prove.</summary>
    [MethodImpl(Jit.Hot)]
    public void WriteObjective(Block<V> function)
    {
        Vectors<V>.Fill(function, 0);
        if (!IsDual)
        {
            scaled.Cost.Span.CopyTo(function);
            return;
        }

        for (int k = 0; k < given.FirstColumn + given.Columns; k++)
        {
            AddItem(k, -Anchor(k), function);
        }

        for (int c = Equalities; c < Conditions; c++)
        {
            if (signs.Span[c] == 0)
            {
                function[extras.Span[c]] = scaled.Upper[items.Span[c]] - scaled.Lower[items.Span[c]];
            }
        }
    }

    /// <summary>Turns unknowns and the conditions' multipliers into duals on the rows and x on the columns.</summary>
    /// <param name="unknowns">A point, whose constant is 1, or a direction, whose constant is 0.</param>
    /// <param name="multipliers">One a condition.</param>
    /// <param name="values">Receives the pair.</param>
    [MethodImpl(Jit.Hot)]
    public void WritePair(Block<V> unknowns, Block<V> multipliers, Block<V> values)
    {
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = IsDual ? unknowns[Unknowns] * Anchor(k) : 0;
        }

        for (int c = 0; c < Conditions; c++)
        {
            values[items.Span[c]] += signs.Span[c] * multipliers[c];
        }

        Vectors<V>.CopyPadded(unknowns.Span[..(IsDual ? given.Rows : given.Columns)], IsDual ? given.OnRows(values) : given.OnColumns(values), 0);
    }

    /// <summary>Turns a guess of the tight inequalities, marked by a positive number, into <see cref="Polish{V}.Held"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void WriteFace(Block<V> tightness, Block<V> held)
    {
        for (int k = 0; k < held.Length; k++)
        {
            held[k] = IsDual || scaled.Lower[k] == scaled.Upper[k] ? AnchorSign(k) : 0;
        }

        for (int c = Equalities; c < Conditions; c++)
        {
            int item = items.Span[c], sign = signs.Span[c];
            if (IsDual)
            {
                // A multiplier that is tight at zero lets its item go, and a far side whose multiplier is not zero holds it.
                held[item] = sign != 0 ? (tightness[c] > 0 ? 0 : sign) : tightness[c] > 0 ? held[item] : -AnchorSign(item);
            }
            else if (tightness[c] > 0 && (held[item] == 0 || tightness[c] > tightness[c - 1]))
            {
                held[item] = sign;
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private bool IsPadding(int item) => item >= given.Rows && item < given.FirstColumn;

    /// <summary>1 if the anchor is the lower side, −1 if it is the upper side, and 0 for a free item.</summary>
    [MethodImpl(Jit.Hot)]
    private int AnchorSign(int item) => Math.Abs(scaled.Upper[item]) < Math.Abs(scaled.Lower[item]) ? -1 : double.IsFinite(scaled.Lower[item]) ? 1 : 0;

    [MethodImpl(Jit.Hot)]
    private double Anchor(int item) => AnchorSign(item) switch { 1 => scaled.Lower[item], -1 => scaled.Upper[item], _ => 0 };

    [MethodImpl(Jit.Hot)]
    private void Add(int item, int sign, int extra)
    {
        (items.Span[Conditions], signs.Span[Conditions], extras.Span[Conditions]) = (item, sign, extra);
        Conditions++;
    }

    /// <summary>Adds a multiple of an item's level, Aᵢ·x or xⱼ, or in the dual form of its multiplier, yᵢ or cⱼ − y·Aⱼ.</summary>
    [MethodImpl(Jit.Hot)]
    private void AddItem(int item, double factor, Block<V> function)
    {
        if (factor == 0)
        {
            return;
        }

        bool isRow = item < given.FirstColumn;
        int index = isRow ? item : item - given.FirstColumn;
        if (isRow == IsDual)
        {
            function[index] += factor;
        }
        else if (isRow == scaled.IsTall)
        {
            Vectors<V>.AddScaled(IsDual ? -factor : factor, scaled.Matrix.Row(index), function.Slice(0, scaled.Matrix.Stride));
        }
        else
        {
            for (int j = 0; j < scaled.Matrix.Rows; j++)
            {
                function[j] += (IsDual ? -factor : factor) * scaled.Matrix[j, index];
            }
        }

        if (IsDual && !isRow)
        {
            function[Unknowns] += factor * scaled.Cost[index];
        }
    }
}
