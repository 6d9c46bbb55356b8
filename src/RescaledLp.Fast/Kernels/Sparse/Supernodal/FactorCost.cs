using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Kernels.Sparse.Supernodal;

/// <summary>How the analysis of a sparse factor ended.</summary>
internal enum Analysis
{
    Ready,
    TooMuchWork,
    TooLarge,
    Interrupted,
}

/// <summary>
/// What a sparse factor will cost, known before it is allocated. Work estimates time, in units of one entry of a sparse
/// product Ax, so that it can be weighed against passes over the matrix.
/// </summary>
internal struct FactorCost
{
    /// <summary>The work of a flop in the dense tile, of clearing, scattering to and scaling an entry, and of setting up a supernode.</summary>
    public const double FlopWork = 1.0 / 20, EntryWork = 4, SupernodeWork = 40;

    /// <summary>The work of adding one entry of an outer product to a panel.</summary>
    public const double ScatterWork = 0.5;

    /// <summary>The factor's entries that are not zero by structure.</summary>
    public long Entries;

    public long Bytes;
    public double Flops, UpdateWork, SolveWork;

    /// <summary>The flops of a dense factor.</summary>
    [MethodImpl(Jit.Inline)]
    public static double DenseFlops(double order) => order * order * order / 3;

    /// <summary>The entries of a triangle.</summary>
    [MethodImpl(Jit.Inline)]
    public static double DenseEntries(double order) => order * (order + 1) / 2;

    /// <summary>The work of computing a factor.</summary>
    [MethodImpl(Jit.Inline)]
    public static double Work(double flops, double entries) => (FlopWork * flops) + (EntryWork * entries);

    [MethodImpl(Jit.Inline)]
    public static double DenseWork(double order) => Work(DenseFlops(order), DenseEntries(order));
}
