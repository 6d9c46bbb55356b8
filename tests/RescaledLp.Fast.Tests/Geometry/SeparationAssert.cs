using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests;

internal static class SeparationAssert
{
    /// <summary>Asserts that just these rows are separated, and checks both proofs in exact arithmetic.</summary>
    public static void Proves(SparseRows rows, bool[] labels, IEnumerable<int> separated, SeparationSolution result)
    {
        int[] apart = [.. separated], level = [.. Enumerable.Range(0, rows.Count).Except(apart)];
        var signed = SparseRows.Of(
            rows.AllRows().Select((row, i) => row.Append((Column: rows.Columns, Value: 1)).Select(entry => (entry.Column, labels[i] ? entry.Value : -entry.Value))),
            rows.Columns + 1);
        Assert.Equal(level is [] ? SeparationStatus.Complete : apart is [] ? SeparationStatus.Overlap : SeparationStatus.Quasi, result.Status);
        Assert.Equal(apart, result.SeparatedRows);
        if (level is not [])
        {
            Assert.True(ExactConeProofs.ProvesEmpty(signed.View, result.Certificate));
            Assert.Equal(level, Enumerable.Range(0, rows.Count).Where(i => result.Certificate[i] > 0));
        }

        if (apart is not [])
        {
            double[] x = [.. result.Weights, result.Bias];
            Dyadic[] margins = [.. signed.AllRows().Select(row => row.Aggregate((Dyadic)0, (sum, entry) => sum + ((Dyadic)entry.Value * x[entry.Column])))];
            Dyadic allowed = 1e-6 * apart.Select(i => margins[i]).Aggregate((a, b) => (a - b).Sign < 0 ? a : b);
            Assert.Equal(1, allowed.Sign);
            Assert.All(level, i => Assert.True((allowed - margins[i]).Sign >= 0 && (allowed + margins[i]).Sign >= 0));
            Assert.All(result.DependentColumns, column => Assert.Equal(0, x[column]));
        }
    }
}
