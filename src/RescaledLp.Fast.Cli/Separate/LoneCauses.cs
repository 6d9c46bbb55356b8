namespace RescaledLp.Fast.Cli;

/// <summary>What separates rows without help from any other column: a threshold in a number, or a level that has one class only.</summary>
internal static class LoneCauses
{
    public static IEnumerable<(string Name, string Reason)> Find(LabelledTable table, ColumnRange[] ranges)
    {
        HashSet<int> indicators = [.. table.Report.Categories.SelectMany(category => category.Features)];
        return Enumerable.Range(0, ranges.Length)
            .Where(column => !indicators.Contains(column) && ranges[column].Threshold() is not null)
            .Select(column => (table.Names[column], ranges[column].Threshold()!))
            .Concat(table.Report.Categories.SelectMany(category => PureLevels(table, category)));
    }

    /// <summary>The first level counts too, although it has no indicator of its own.</summary>
    private static IEnumerable<(string Name, string Reason)> PureLevels(LabelledTable table, Category category)
    {
        int[] positives = new int[category.Levels.Length], rows = new int[category.Levels.Length];
        MatrixView features = table.Features;
        for (int i = 0; i < features.Rows; i++)
        {
            int level = features.Row(i).Slice(category.FirstFeature, rows.Length - 1).IndexOf(1) + 1;
            (rows[level], positives[level]) = (rows[level] + 1, positives[level] + (table.IsPositive[i] ? 1 : 0));
        }

        return Enumerable.Range(0, rows.Length).Where(level => positives[level] == 0 || positives[level] == rows[level]).Select(level => (
            category.LevelName(level),
            $"{(rows[level] == 1 ? "the only row is" : $"all {rows[level]} rows are")} {(positives[level] > 0 ? "positive" : "negative")}"));
    }
}
