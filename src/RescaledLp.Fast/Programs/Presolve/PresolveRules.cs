namespace RescaledLp.Fast.Programs.Presolve;

/// <summary>The rules of presolve, so that each can be tested against the same solve without it.</summary>
[Flags]
internal enum PresolveRules
{
    None = 0,

    /// <summary>An empty row, or one that the bounds satisfy, is dropped.</summary>
    RedundantRows = 1 << 0,

    /// <summary>A row with one entry becomes a bound.</summary>
    SingletonRows = 1 << 1,

    /// <summary>A row that holds only with every column at a bound fixes them there.</summary>
    ForcingRows = 1 << 2,

    /// <summary>A multiple of another row gives it its sides.</summary>
    DuplicateRows = 1 << 3,

    /// <summary>An equality with two entries eliminates one column, and gives its bounds to the other.</summary>
    Doubletons = 1 << 4,

    /// <summary>A column with equal bounds moves into the sides.</summary>
    FixedColumns = 1 << 5,

    /// <summary>A column, perhaps empty, that neither its cost nor a row keeps from a bound is fixed there.</summary>
    DominatedColumns = 1 << 6,

    /// <summary>A column with one entry and no cost, or in an equality, becomes that row's slack.</summary>
    SlackColumns = 1 << 7,

    /// <summary>A column whose bounds the rows imply is eliminated with one of them, if that adds few entries.</summary>
    FreeColumns = 1 << 8,

    /// <summary>A multiple of another column is merged with it, or fixed if it is the worse of the two.</summary>
    DuplicateColumns = 1 << 9,

    /// <summary>Columns with one entry bound their row's dual, which may fix other columns or hold the row at a side.</summary>
    DualBounds = 1 << 10,

    /// <summary>Columns take the bounds that their rows imply.</summary>
    ImpliedBounds = 1 << 11,

    All = (1 << 12) - 1,
}
