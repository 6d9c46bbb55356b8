using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Programs.Presolve;

/// <summary>
/// Gives columns the bounds that their rows imply. That shows more rows to be redundant, and the dual simplex can flip a boxed
/// column where it would have to pivot. Each bound has a margin, so no feasible point touches it and postsolve need not know of it.
/// </summary>
/// <remarks>It comes last, since the other rules make use of infinite bounds.</remarks>
internal sealed class ImpliedBounds(WorkingProgram program, ActivityRanges activities)
{
    /// <summary>The margin, as a share of the row's side and its other terms.</summary>
    private const double Margin = 0.01;

    /// <summary>The least share of its range by which a boxed column is narrowed, so that the sweeps settle.</summary>
    private const double LeastGain = 0.1;

    /// <summary>A larger bound is of no more use to the simplex than none.</summary>
    private const double Far = 1e9;

    /// <summary>The bounds given since the presolver last set this to zero.</summary>
    public int Count;

    [MethodImpl(Jit.Hot)]
    public void Apply(int row)
    {
        double lower = program.Lines[row].Lower, upper = program.Lines[row].Upper;
        ActivityRange range = activities.Of(row);
        if (!(double.IsFinite(upper) && range.Least.InfiniteTerms <= 1) && !(double.IsFinite(lower) && range.Most.InfiniteTerms <= 1))
        {
            return;
        }

        foreach (ref Entry entry in program.EntriesOf(row))
        {
            ref Line column = ref program.Lines[entry.Cross];
            double atLower = entry.Value * column.Lower, atUpper = entry.Value * column.Upper, inverse = 1 / entry.Value;
            double least = inverse * Limit(range.Most, double.MaxNative(atLower, atUpper), lower, -Margin);
            double most = inverse * Limit(range.Least, double.MinNative(atLower, atUpper), upper, Margin);
            (least, most) = entry.Value > 0 ? (least, most) : (most, least);
            double width = column.Upper - column.Lower, gain = double.IsFinite(width) ? LeastGain * width : 0;
            bool raises = least > column.Lower + gain && least < column.Upper && Math.Abs(least) < Far;
            bool lowers = most < column.Upper - gain && most > column.Lower && Math.Abs(most) < Far;
            if (raises || lowers)
            {
                program.SetBounds(entry.Cross, raises ? least : column.Lower, lowers ? most : column.Upper);
                Count++;
            }
        }
    }

    /// <summary>What a side leaves for one term when the others are at an extreme. It is NaN if they have none, or the margin is only rounding.</summary>
    [MethodImpl(Jit.Inline)]
    private static double Limit(in Extreme extreme, double term, double side, double margin)
    {
        Extreme others = extreme.With(term, 0);
        double size = extreme.Size - (double.IsFinite(term) ? Math.Abs(term) : 0) + Math.Abs(side);
        return others.InfiniteTerms == 0 && Margin * size > Roundoff.Share * extreme.Size ? side - others.Sum + (margin * size) : double.NaN;
    }
}
