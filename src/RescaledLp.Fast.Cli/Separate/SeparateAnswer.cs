using System.Text.Json;

namespace RescaledLp.Fast.Cli;

internal sealed class SeparateAnswer(LabelledTable table, SeparationSolution result, double seconds)
    : Answer(AsCone(result.Status), result.Steps, seconds)
{
    private const int LongestList = 10;

    /// <summary>The data row of each row that was solved, counted from 0.</summary>
    private readonly int[] dataRows = table.Report.UsedRows();

    private int Rows => table.IsPositive.Length;

    protected override void WriteJson(Utf8JsonWriter json)
    {
        if (IsConclusive)
        {
            json.WriteString("separation", result.Certificate is [] ? "complete" : result.SeparatedRows is [] ? "none" : "quasi");
            json.WriteDouble("residual", result.Residual);
            json.WriteStrings("columns", table.Names);
            json.WriteStrings("dependent_columns", result.DependentColumns.Select(Name));
            json.WriteBoolean("lists_all_dependent_columns", result.ListsAllDependentColumns);
            if (result.Status != SeparationStatus.Overlap)
            {
                json.WriteVector("weights", result.Weights);
                json.WriteDouble("bias", result.Bias);
                json.WriteStrings("separating_features", SeparatingFeatures());
            }

            json.WriteVector("separated_rows", [.. result.SeparatedRows.Select(row => dataRows[row] + 1.0)]);
            if (result.Status != SeparationStatus.Complete)
            {
                double[] certificate = new double[table.Report.Rows];
                foreach ((int row, double weight) in dataRows.Zip(result.Certificate))
                {
                    certificate[row] = weight;
                }

                json.WriteVector("certificate", certificate);
            }
        }

        json.WriteVector("incomplete_rows", [.. table.Report.IncompleteRows.Select(row => row + 1.0)]);
        json.WriteString("positive", table.PositiveClass);
        table.Report.Write(json);
    }

    protected override void WriteInput(Summary summary) => table.Report.Write(summary);

    protected override void WriteVerdict(Summary summary)
    {
        if (table.IsPositive.Distinct().Count() == 1)
        {
            summary.Line("Complete separation: all rows are in one class, so the intercept alone separates them and no column is to blame.");
            summary.Line("The maximum-likelihood estimates of a logistic regression do not exist.");
            return;
        }

        if (result.Status == SeparationStatus.Overlap)
        {
            WriteOverlap(summary);
        }
        else
        {
            WriteSeparation(summary);
        }

        if (result.DependentColumns.Length > 0)
        {
            summary.Line($"Constant or collinear, so without a coefficient of its own: {List(result.DependentColumns, Name)}.");
        }

        string none = result.SeparatedRows is [] ? "no row" : "no other row";
        summary.Line(result.Status == SeparationStatus.Complete
            ? "Residual 0: the check is exact, on the full digits that --json gives."
            : $"Residual {Summary.Rough(result.Residual)} in the certificate, which proves that {none} can be separated.");
    }

    /// <summary>The status of the cone ±(features, 1), which is what the JSON reports.</summary>
    private static ConeStatus AsCone(SeparationStatus status) => status switch
    {
        SeparationStatus.Complete => ConeStatus.Feasible,
        SeparationStatus.Quasi or SeparationStatus.Overlap => ConeStatus.Infeasible,
        SeparationStatus.StepLimit => ConeStatus.StepLimit,
        SeparationStatus.TimeLimit => ConeStatus.TimeLimit,
        SeparationStatus.Cancelled => ConeStatus.Cancelled,
        _ => ConeStatus.NumericalTrouble,
    };

    private static string List(int[] indices, Func<int, string> name) => Summary.List(indices, name, LongestList);

    private string Name(int column) => table.Names[column];

    /// <summary>The file's columns that the hyperplane uses, with a category's indicators as one.</summary>
    private string[] SeparatingFeatures()
    {
        string[] owners = [.. table.Names];
        foreach (Category category in table.Report.Categories)
        {
            Array.Fill(owners, category.Name, category.FirstFeature, category.Levels.Length - 1);
        }

        return [.. owners.Where((_, column) => result.Weights[column] != 0).Distinct()];
    }

    private void WriteOverlap(Summary summary)
    {
        double total = result.Certificate.Sum();
        string unique = result.DependentColumns is not [] ? ", but are not unique"
            : result.ListsAllDependentColumns ? " and are unique"
            : ". They are unique unless columns are collinear, which is not checked in so large a sparse table";
        summary.Line("No separation: the classes overlap in every direction.");
        summary.Line($"The maximum-likelihood estimates of a logistic regression exist{unique}.");
        summary.Line("The proof weighs every row so that both classes have the same mean. These data rows carry the largest shares:");
        foreach (int row in Enumerable.Range(0, Rows).OrderByDescending(row => result.Certificate[row]).Take(LongestList))
        {
            string side = table.IsPositive[row] ? "positive" : "negative";
            summary.Line($"  row {dataRows[row] + 1} ({side}): {Summary.Rough(100 * result.Certificate[row] / total)}%");
        }
    }

    private void WriteSeparation(Summary summary)
    {
        bool isComplete = result.Status == SeparationStatus.Complete;
        summary.Line(isComplete
            ? $"Complete separation: a hyperplane predicts the class of all {Rows} rows perfectly."
            : $"Quasi-complete separation: a hyperplane predicts {result.SeparatedRows.Length} of {Rows} rows perfectly, and the rest lie on it.");
        summary.Line("The maximum-likelihood estimates of a logistic regression do not exist: coefficients run off to infinity.");
        if (!isComplete)
        {
            summary.Line($"Separated data rows: {List(result.SeparatedRows, row => $"{dataRows[row] + 1}")}.");
        }
        else if (result.ListsAllDependentColumns && table.Names.Length - result.DependentColumns.Length + 1 >= Rows)
        {
            summary.Line("There are as many independent coefficients as rows, so any labels would be separated.");
        }

        summary.Line($"The features that separate: {Summary.List(SeparatingFeatures(), name => name, LongestList)}.");
        ColumnRange[] ranges = ColumnRange.Of(table);
        (string Name, string Reason)[] alone = [.. LoneCauses.Find(table, ranges)];
        foreach ((string name, string reason) in alone.Take(LongestList))
        {
            summary.Line($"To blame on its own: {name}, where {reason}.");
        }

        if (alone.Length > LongestList)
        {
            summary.Line($"So are {Summary.List(alone[LongestList..], cause => cause.Name, LongestList)}.");
        }

        string bias = Summary.Number(result.Bias);
        IEnumerable<int> used = Enumerable.Range(0, ranges.Length).Where(column => result.Weights[column] != 0);
        summary.Line(isComplete
            ? $"One such hyperplane has the intercept {bias} and these weights, most influential first. Fewer columns may do."
            : $"The hyperplane has the intercept {bias} and these weights. Their columns are to blame, most influential first.");
        summary.Values(used.OrderByDescending(column => Math.Abs(result.Weights[column]) * ranges[column].Width), result.Weights, Name);
    }
}
