using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Programs.Presolve;

/// <summary>The least or the greatest that a row's activity can be within the columns' bounds.</summary>
internal struct Extreme
{
    /// <summary>The sum of the finite terms, and that of their sizes.</summary>
    public double Sum, Size;
    public int InfiniteTerms;

    [MethodImpl(Jit.Inline)]
    public void Add(double term)
    {
        if (double.IsFinite(term))
        {
            (Sum, Size) = (Sum + term, Size + Math.Abs(term));
        }
        else
        {
            InfiniteTerms++;
        }
    }

    /// <summary>By how much it lies above a side, with rounding taken as zero. It is NaN if it is not finite.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly double Above(double side) => InfiniteTerms > 0 ? double.NaN : Math.Abs(Sum - side) <= Roundoff.Share * Size ? 0 : Sum - side;

    /// <summary>The same with one term replaced by a finite one.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly Extreme With(double term, double replacement) => new()
    {
        Sum = (double.IsFinite(term) ? Sum - term : Sum) + replacement,
        Size = Size + Math.Abs(replacement),
        InfiniteTerms = double.IsFinite(term) ? InfiniteTerms : InfiniteTerms - 1,
    };
}

internal struct ActivityRange
{
    public Extreme Least, Most;
}

/// <summary>The range of each row's activity, summed afresh when it is asked for after a change, so that no error builds up.</summary>
internal sealed class ActivityRanges(WorkingProgram program, int maxRows)
{
    /// <summary>A longer row is not summed again for each column that asks, which would take time in the square of its length.</summary>
    private const int LongRow = 100;

    private readonly ActivityRange[] ranges = GC.AllocateUninitializedArray<ActivityRange>(maxRows);

    [MethodImpl(Jit.Inline)]
    public ref readonly ActivityRange Of(int row)
    {
        if (program.Lines[row].Stale)
        {
            Sum(row);
        }

        return ref ranges[row];
    }

    /// <summary>Whether the rows and the other columns' bounds keep a column within its own.</summary>
    [MethodImpl(Jit.Hot)]
    public bool ImplyBounds(int column)
    {
        double lower = program.Lines[column].Lower, upper = program.Lines[column].Upper;
        bool lowerHolds = !double.IsFinite(lower), upperHolds = !double.IsFinite(upper);
        foreach (ref Entry entry in program.EntriesOf(column))
        {
            ref Line row = ref program.Lines[entry.Cross];
            if (!(lowerHolds && upperHolds) && !(row.Stale && row.Count > LongRow))
            {
                ref readonly ActivityRange range = ref Of(entry.Cross);
                double atLower = entry.Value * lower, atUpper = entry.Value * upper;
                if (entry.Value > 0)
                {
                    lowerHolds = lowerHolds || range.Most.With(atUpper, atLower).Above(row.Lower) <= 0;
                    upperHolds = upperHolds || range.Least.With(atLower, atUpper).Above(row.Upper) >= 0;
                }
                else
                {
                    lowerHolds = lowerHolds || range.Least.With(atUpper, atLower).Above(row.Upper) >= 0;
                    upperHolds = upperHolds || range.Most.With(atLower, atUpper).Above(row.Lower) <= 0;
                }
            }
        }

        return lowerHolds && upperHolds;
    }

    [MethodImpl(Jit.Loop)]
    private void Sum(int row)
    {
        Line[] lines = program.Lines;
        Extreme least = default, most = default;
        foreach (ref Entry entry in program.EntriesOf(row))
        {
            double first = entry.Value * lines[entry.Cross].Lower, second = entry.Value * lines[entry.Cross].Upper;
            least.Add(double.MinNative(first, second));
            most.Add(double.MaxNative(first, second));
        }

        (ranges[row].Least, ranges[row].Most, lines[row].Stale) = (least, most, false);
        program.Work += lines[row].Count;
    }
}
