namespace RescaledLp.Fast.Programs.Plans;

/// <summary>Chooses between the dense and the sparse methods.</summary>
internal static class Storage
{
    /// <summary>A dense pivot reads every place of the matrix, and costs as much as a sparse one at about this many, plus so many an entry.</summary>
    private const int FreePlaces = 4000, PlacesPerEntry = 8;

    /// <summary>For tests of the whole product, the runtime setting of this name forces the choice to "dense" or "sparse".</summary>
    private static readonly string? Forced = AppContext.GetData("RescaledLp.Fast.Basis") as string;

    /// <summary>The capacity as it is if the sparse methods suit it, and else without its count of entries.</summary>
    public static Capacity Choose(Capacity size)
    {
        bool isSparse = Forced is null ? (long)size.Rows * size.Columns > FreePlaces + (PlacesPerEntry * (long?)size.Entries) : Forced == "sparse";
        return isSparse ? size : size with { Entries = null };
    }

    /// <summary>The same for a solver. The reduction's cones are dense.</summary>
    public static Capacity Choose(Capacity size, LpOptions? options) => options?.Method == LpMethod.Reduction ? size with { Entries = null } : Choose(size);

    /// <summary>The least capacity for a matrix. The entries of a small one are not worth counting.</summary>
    public static Capacity For(MatrixView matrix) => Forced is null && (long)matrix.Rows * matrix.Columns <= FreePlaces
        ? new(matrix.Rows, matrix.Columns, null)
        : Choose(new(matrix.Rows, matrix.Columns, (int)matrix.CountEntries()));
}
