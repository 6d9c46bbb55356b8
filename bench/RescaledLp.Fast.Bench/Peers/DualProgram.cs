using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Bench;

/// <summary>
/// The dual of a program, as small as a modeller would write it: a row for each variable, and a variable for each finite side. Each
/// variable of the program is measured from one of its bounds, so that only a second bound needs a multiplier.
/// </summary>
internal sealed class DualProgram
{
    private const double Infinity = double.PositiveInfinity;

    private readonly double[] origin;

    public DualProgram(SparseLp lp)
    {
        origin = [.. lp.Lower.Zip(lp.Upper, (lower, upper) => double.IsFinite(lower) ? lower : double.IsFinite(upper) ? upper : 0)];
        List<(int Column, double Value)>[] rows = [.. origin.Select(_ => new List<(int, double)>())];
        List<double> gains = [], lower = [], upper = [];
        void AddMultiplier(IEnumerable<(int Column, double Value)> entries, double side, double least, double most)
        {
            if (double.IsFinite(side))
            {
                foreach (var (j, value) in entries)
                {
                    rows[j].Add((gains.Count, value));
                    side -= value * origin[j];
                }

                gains.Add(side);
                lower.Add(least);
                upper.Add(most);
            }
        }

        for (int i = 0; i < lp.Rows; i++)
        {
            bool isEquality = lp.RowLower[i] == lp.RowUpper[i];
            AddMultiplier(lp.Row(i), lp.RowLower[i], isEquality ? -Infinity : 0, Infinity);
            AddMultiplier(lp.Row(i), isEquality ? Infinity : lp.RowUpper[i], -Infinity, 0);
        }

        for (int j = 0; j < lp.Columns; j++)
        {
            AddMultiplier([(j, 1)], double.IsFinite(lp.Lower[j]) ? lp.Upper[j] : Infinity, -Infinity, 0);
        }

        double[] cost = [.. lp.Cost.Select(value => lp.Maximize ? -value : value)];
        double[] rowLower = [.. cost.Select((value, j) => double.IsFinite(lp.Lower[j]) ? -Infinity : value)];
        double[] rowUpper = [.. cost.Select((value, j) => !double.IsFinite(lp.Lower[j]) && double.IsFinite(lp.Upper[j]) ? Infinity : value)];
        Lp = new(SparseLp.Of(rows, [.. gains], rowLower, rowUpper, [.. lower], [.. upper]) with { Maximize = true });
    }

    public PeerLp Lp { get; }

    /// <summary>The program's own x, from the duals of its dual.</summary>
    public double[] Point(double[] duals) => [.. origin.Zip(duals, (start, dual) => start - dual)];
}
