namespace RescaledLp.Fast.Cli;

/// <summary>The least and the largest value of one column in each class, which show whether it separates them on its own.</summary>
internal readonly record struct ColumnRange(double LeastPositive, double LargestPositive, double LeastNegative, double LargestNegative)
{
    public double Width => Math.Max(LargestPositive, LargestNegative) - Math.Min(LeastPositive, LeastNegative);

    public static ColumnRange[] Of(LabelledTable table)
    {
        var ranges = new ColumnRange[table.Names.Length];
        Array.Fill(ranges, new(double.PositiveInfinity, double.NegativeInfinity, double.PositiveInfinity, double.NegativeInfinity));
        for (int i = 0; i < table.IsPositive.Length; i++)
        {
            for (int j = 0; j < ranges.Length; j++)
            {
                (double value, ColumnRange range) = (table.Features[i, j], ranges[j]);
                ranges[j] = table.IsPositive[i]
                    ? range with { LeastPositive = Math.Min(range.LeastPositive, value), LargestPositive = Math.Max(range.LargestPositive, value) }
                    : range with { LeastNegative = Math.Min(range.LeastNegative, value), LargestNegative = Math.Max(range.LargestNegative, value) };
            }
        }

        return ranges;
    }

    /// <summary>The threshold in words, or null if the column is constant or its classes overlap.</summary>
    public string? Threshold() => this switch
    {
        { Width: 0 } => null,
        _ when LeastPositive >= LargestNegative => Sides("positive", LeastPositive, LargestPositive, "negative", LeastNegative, LargestNegative),
        _ when LargestPositive <= LeastNegative => Sides("negative", LeastNegative, LargestNegative, "positive", LeastPositive, LargestPositive),
        _ => null,
    };

    private static string Sides(string high, double highFrom, double highTo, string low, double lowFrom, double lowTo)
    {
        string above = $"every row above {Summary.Number(lowTo)} is {high}", below = $"every row below {Summary.Number(highFrom)} is {low}";
        return highTo == lowTo ? below : lowFrom == highFrom ? above : $"{above}, and {below}";
    }
}
