using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Programs.Presolve;

/// <summary>
/// A column with one entry and an infinite bound limits its row's dual. A row whose dual then has one sign is held at that side,
/// and a column whose reduced cost has one sign is fixed.
/// </summary>
/// <remarks>Only bounds that are really infinite count, and their columns stay. So every dual solution of what is left obeys the limits.</remarks>
internal sealed class DualBounds(WorkingProgram program, Reductions reductions, int maxRows)
{
    private readonly Range[] ranges = GC.AllocateUninitializedArray<Range>(maxRows);

    [MethodImpl(Jit.Hot)]
    public void Reduce(Budget budget)
    {
        if (!Collect())
        {
            return;
        }

        for (int column = program.Rows; column < program.LineCount && budget.KeepGoing(column); column++)
        {
            if (!program.Lines[column].Removed)
            {
                FixIfDominated(column);
            }
        }

        for (int row = 0; row < program.Rows; row++)
        {
            if (!program.Lines[row].Removed && (ranges[row].Lower > 0 || ranges[row].Upper < 0))
            {
                reductions.Hold(row, ranges[row].Lower > 0 ? BasisStatus.Lower : BasisStatus.Upper);
            }
        }
    }

    /// <summary>Returns whether any column limits a dual.</summary>
    [MethodImpl(Jit.Loop)]
    private bool Collect()
    {
        Line[] lines = program.Lines;
        for (int row = 0; row < program.Rows; row++)
        {
            ranges[row] = new Range
            {
                Lower = double.IsFinite(lines[row].Upper) ? double.NegativeInfinity : 0,
                Upper = double.IsFinite(lines[row].Lower) ? double.PositiveInfinity : 0,
                LowerSource = -1,
                UpperSource = -1,
            };
        }

        bool found = false;
        for (int column = program.Rows; column < program.LineCount; column++)
        {
            ref Line line = ref lines[column];
            if (line.Count == 1 && !line.Removed)
            {
                Entry entry = program.EntriesOf(column)[0];
                ref Range range = ref ranges[entry.Cross];
                double limit = line.Cost / entry.Value;
                if (!double.IsFinite(entry.Value > 0 ? line.Upper : line.Lower) && limit < range.Upper)
                {
                    (range.Upper, range.UpperSource, found) = (limit, column, true);
                }

                if (!double.IsFinite(entry.Value > 0 ? line.Lower : line.Upper) && limit > range.Lower)
                {
                    (range.Lower, range.LowerSource, found) = (limit, column, true);
                }
            }
        }

        return found;
    }

    [MethodImpl(Jit.Inline)]
    private void FixIfDominated(int column)
    {
        double least = program.Lines[column].Cost, most = least;
        foreach (ref Entry entry in program.EntriesOf(column))
        {
            ref Range range = ref ranges[entry.Cross];
            double first = entry.Value * range.Lower, second = entry.Value * range.Upper;
            least -= double.MaxNative(first, second);
            most -= double.MinNative(first, second);
            if (range.LowerSource == column || range.UpperSource == column || double.IsNaN(least + most))
            {
                return;
            }
        }

        if (least >= 0 || most <= 0)
        {
            reductions.Fix(column, least >= 0 ? BasisStatus.Lower : BasisStatus.Upper);
        }
    }

    private struct Range
    {
        public double Lower, Upper;
        public int LowerSource, UpperSource;
    }
}
