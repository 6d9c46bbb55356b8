using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Bench;

/// <summary>A linear program as the peers load it: a minimisation, stored by columns without its zeros. It is built outside the timing.</summary>
internal sealed class PeerLp
{
    private readonly double sense;

    public PeerLp(SparseLp lp)
    {
        (Starts, RowIndices, Values) = (new int[lp.Columns + 1], new int[lp.Values.Length], new double[lp.Values.Length]);
        foreach (int column in lp.Indices)
        {
            Starts[column + 1]++;
        }

        for (int j = 0; j < lp.Columns; j++)
        {
            Starts[j + 1] += Starts[j];
        }

        int[] next = [.. Starts];
        for (int i = 0; i < lp.Rows; i++)
        {
            foreach (var (j, value) in lp.Row(i))
            {
                (RowIndices[next[j]], Values[next[j]++]) = (i, value);
            }
        }

        sense = lp.Maximize ? -1 : 1;
        Cost = [.. lp.Cost.Select(cost => sense * cost)];
        (RowLower, RowUpper, Lower, Upper) = ([.. lp.RowLower], [.. lp.RowUpper], [.. lp.Lower], [.. lp.Upper]);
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

    /// <summary>Takes a change of the original program into the vectors. The matrix is read only when a peer loads it, and stays as it is.</summary>
    public void Record(Change change)
    {
        _ = change.Datum switch
        {
            Datum.Cost => Cost[change.Column] = sense * change.Value,
            Datum.Lower => Lower[change.Column] = change.Value,
            Datum.Upper => Upper[change.Column] = change.Value,
            Datum.RowLower => RowLower[change.Row] = change.Value,
            Datum.RowUpper => RowUpper[change.Row] = change.Value,
            _ => 0,
        };
    }
}
