using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Bench;

/// <summary>A linear program as the peers load it: a minimisation, stored by columns without its zeros. It is built outside the timing.</summary>
internal sealed class SparseLp
{
    public SparseLp(DenseLp lp)
    {
        List<int> rows = [];
        List<double> values = [];
        Starts = new int[lp.Columns + 1];
        for (int j = 0; j < lp.Columns; j++)
        {
            for (int i = 0; i < lp.Rows; i++)
            {
                if (lp.Matrix[i, j] != 0)
                {
                    rows.Add(i);
                    values.Add(lp.Matrix[i, j]);
                }
            }

            Starts[j + 1] = values.Count;
        }

        (RowIndices, Values) = ([.. rows], [.. values]);
        Cost = [.. lp.Cost.Select(cost => lp.Maximize ? -cost : cost)];
        (RowLower, RowUpper, Lower, Upper) = (lp.RowLower, lp.RowUpper, lp.Lower, lp.Upper);
    }

    public int Rows => RowLower.Length;

    public int Columns => Cost.Length;

    /// <summary>Where each column begins in <see cref="RowIndices"/> and <see cref="Values"/>, and where the last one ends.</summary>
    public int[] Starts { get; }

    public int[] RowIndices { get; }

    public double[] Values { get; }

    public double[] Cost { get; }

    public double[] RowLower { get; }

    public double[] RowUpper { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }
}
