namespace RescaledLp.Fast;

/// <summary>How a search for separation ended. The first three are answers with a checked proof; the others are not answers.</summary>
public enum SeparationStatus
{
    /// <summary>Every row is strictly on its own side of the hyperplane.</summary>
    Complete = 1,

    /// <summary>Some rows are strictly on their own side, and the rest lie on the hyperplane.</summary>
    Quasi,

    /// <summary>No hyperplane separates any row without putting another on the wrong side.</summary>
    Overlap,

    /// <inheritdoc cref="ConeStatus.StepLimit"/>
    StepLimit,

    /// <inheritdoc cref="ConeStatus.TimeLimit"/>
    TimeLimit,

    /// <inheritdoc cref="ConeStatus.Cancelled"/>
    Cancelled,

    /// <inheritdoc cref="ConeStatus.NumericalTrouble"/>
    NumericalTrouble,
}

/// <summary>How far two classes can be separated, with the proof. Rows and columns are counted from 0.</summary>
public sealed class SeparationSolution
{
    internal SeparationSolution(int steps) => Steps = steps;

    /// <summary>How the search ended.</summary>
    public SeparationStatus Status { get; internal init; }

    /// <summary>The steps taken.</summary>
    public int Steps { get; }

    /// <summary>
    /// One weight a column. In exact arithmetic, weights·features + bias is positive on the separated rows of the positive class and
    /// negative on the other separated rows. On the rest it is at most 1e-6 of the least such margin. Empty if no row is separated.
    /// </summary>
    public double[] Weights { get; internal init; } = [];

    /// <summary>The hyperplane's constant term.</summary>
    public double Bias { get; internal init; }

    /// <summary>The rows that are strictly on their own side, in order.</summary>
    public int[] SeparatedRows { get; internal init; } = [];

    /// <summary>
    /// One weight a row, under which the rows ±(features, 1) cancel. It is positive on exactly the rows that are not separated,
    /// which proves that they cannot be. Empty unless the status is quasi or overlap.
    /// </summary>
    public double[] Certificate { get; internal init; } = [];

    /// <summary>An upper bound on the certificate's ‖Σλᵢ Aᵢ‖ / Σλᵢ‖Aᵢ‖. It is 0 for complete separation, and NaN without an answer.</summary>
    public double Residual { get; internal init; } = double.NaN;

    /// <summary>Columns that are, up to rounding, combinations of the other columns and a constant. Their weights are zero.</summary>
    public int[] DependentColumns { get; internal init; } = [];

    /// <summary>False for a large sparse table, where <see cref="DependentColumns"/> has only the columns of zeros and there may be more.</summary>
    public bool ListsAllDependentColumns { get; internal init; }
}
