using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Kernels.Products;

/// <summary>
/// The register tile behind the Gram matrix, Cholesky's updates, squaring and triangular products. It computes
/// C[r, j] = C[r, j] + sign·Σₖ Left[k·LeftStep + r·LeftJump]·Right[k·RightStep + v·RightJump + lane]
/// for four or eight rows r and the columns j = v·lanes + lane of one to three vectors v. It has no edges: operands are padded.
/// C is written after everything is read, so it may overlap the operands.
/// </summary>
internal unsafe struct Tile<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The rows of a low tile. A <see cref="Strip"/> has as many as a vector has lanes, which with eight makes it tall.</summary>
    public const int Height = 4;

    public nint LeftStep, LeftJump, RightStep, RightJump, TargetStride;
    public double Sign;

    /// <summary>Whether C's old value is dropped instead of added.</summary>
    public bool Overwrites;

    /// <summary>The columns of the widest tile.</summary>
    public static int Widest
    {
        [MethodImpl(Jit.Inline)]
        get => V.WidestTile * V.Count;
    }

    /// <summary>A tile for C + sign·PᵀP, with the rows of P <paramref name="step"/> apart and its vectors <paramref name="jump"/> apart.</summary>
    [MethodImpl(Jit.Inline)]
    public static Tile<V> Symmetric(nint step, nint jump, nint targetStride, double sign) =>
        new() { LeftStep = step, LeftJump = 1, RightStep = step, RightJump = jump, TargetStride = targetStride, Sign = sign };

    /// <summary>A tile for C + sign·L·R, with all three row-major at one stride.</summary>
    [MethodImpl(Jit.Inline)]
    public static Tile<V> Plain(nint stride, double sign) =>
        new() { LeftStep = 1, LeftJump = stride, RightStep = stride, RightJump = V.Count, TargetStride = stride, Sign = sign };

    /// <summary>
    /// The columns in the first group of a symmetric product. Groups are as wide as the tile, and the one that is not comes first,
    /// where it has the fewest strips.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public static int FirstGroup(int order) => ((order - 1) % Widest) + 1;

    /// <summary>Covers the upper triangle of a symmetric product. A group of columns stays in the first-level cache while the strips pass it.</summary>
    [MethodImpl(Jit.Hot)]
    public readonly void UpperTriangle(double* operand, int depth, double* target, int order)
    {
        for (int start = 0, end = FirstGroup(order); start < order; start = end, end += Widest)
        {
            for (int row = 0; row < end; row += V.Count)
            {
                Strip(operand, depth, target, row, start, end, default(InPlace<V>));
            }
        }
    }

    /// <summary>One vector's height of a symmetric product, in those of the columns from start to end that reach the upper triangle.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly void Strip<TSource>(double* operand, int depth, double* target, int row, int start, int end, TSource source)
        where TSource : struct, IRowSource<V>
    {
        int first = Math.Max(row, start);
        double* left = operand + (Vectors(row) * RightJump), right = operand + (Vectors(first) * RightJump);
        target += (row * TargetStride) + first;
        if (V.Count > Height)
        {
            Run<Two, TSource>(Vectors(end - first), left, right, depth, target, source);
        }
        else
        {
            Run<One, TSource>(Vectors(end - first), left, right, depth, target, source);
        }
    }

    /// <summary>Runs a low tile.</summary>
    [MethodImpl(Jit.Inline)]
    public readonly void Run(int vectors, double* left, double* right, int depth, double* target) =>
        Run<One, InPlace<V>>(vectors, left, right, depth, target, default);

    [MethodImpl(Jit.Inline)]
    private static int Vectors(int columns) => (int)((uint)columns / (uint)V.Count);

    [MethodImpl(Jit.Inline)]
    private static void Add<TWidth>(V factor, V b0, V b1, V b2, ref V c0, ref V c1, ref V c2)
        where TWidth : struct, ICount
    {
        V.Accumulate(ref c0, factor, b0);
        if (TWidth.Value > 1)
        {
            V.Accumulate(ref c1, factor, b1);
        }

        if (TWidth.Value > 2)
        {
            V.Accumulate(ref c2, factor, b2);
        }
    }

    [MethodImpl(Jit.Inline)]
    private readonly void Run<THeights, TSource>(int vectors, double* left, double* right, int depth, double* target, TSource source)
        where THeights : struct, ICount
        where TSource : struct, IRowSource<V>
    {
        if (vectors == 1 || V.WidestTile == 1)
        {
            Run<THeights, One, TSource>(left, right, depth, target, source);
        }
        else if (vectors == 2)
        {
            Run<THeights, Two, TSource>(left, right, depth, target, source);
        }
        else
        {
            Run<THeights, Three, TSource>(left, right, depth, target, source);
        }
    }

    /// <summary>The loop. Only symmetric products have tall tiles, so their left entries are next to each other.</summary>
    [MethodImpl(Jit.Loop)]
    private readonly void Run<THeights, TWidth, TSource>(double* left, double* right, int depth, double* target, TSource source)
        where THeights : struct, ICount
        where TWidth : struct, ICount
        where TSource : struct, IRowSource<V>
    {
        V c00 = default, c01 = default, c02 = default, c10 = default, c11 = default, c12 = default;
        V c20 = default, c21 = default, c22 = default, c30 = default, c31 = default, c32 = default;
        V c40 = default, c41 = default, c42 = default, c50 = default, c51 = default, c52 = default;
        V c60 = default, c61 = default, c62 = default, c70 = default, c71 = default, c72 = default;
        nint leftStep = LeftStep * sizeof(double), rightStep = RightStep * sizeof(double);
        nint down = THeights.Value > 1 ? 1 : LeftJump, down2 = 2 * down, down3 = 3 * down, across = RightJump, across2 = 2 * across;
        for (; depth > 0; depth--)
        {
            source.Next();
            V b0 = source.Take(0, right);
            V b1 = TWidth.Value > 1 ? source.Take(1, right + across) : default;
            V b2 = TWidth.Value > 2 ? source.Take(2, right + across2) : default;
            Add<TWidth>(V.All(left[0]), b0, b1, b2, ref c00, ref c01, ref c02);
            Add<TWidth>(V.All(left[down]), b0, b1, b2, ref c10, ref c11, ref c12);
            Add<TWidth>(V.All(left[down2]), b0, b1, b2, ref c20, ref c21, ref c22);
            Add<TWidth>(V.All(left[down3]), b0, b1, b2, ref c30, ref c31, ref c32);
            if (THeights.Value > 1)
            {
                Add<TWidth>(V.All(left[4]), b0, b1, b2, ref c40, ref c41, ref c42);
                Add<TWidth>(V.All(left[5]), b0, b1, b2, ref c50, ref c51, ref c52);
                Add<TWidth>(V.All(left[6]), b0, b1, b2, ref c60, ref c61, ref c62);
                Add<TWidth>(V.All(left[7]), b0, b1, b2, ref c70, ref c71, ref c72);
            }

            left = (double*)((byte*)left + leftStep);
            right = (double*)((byte*)right + rightStep);
        }

        Store<TWidth>(ref target, c00, c01, c02);
        Store<TWidth>(ref target, c10, c11, c12);
        Store<TWidth>(ref target, c20, c21, c22);
        Store<TWidth>(ref target, c30, c31, c32);
        if (THeights.Value > 1)
        {
            Store<TWidth>(ref target, c40, c41, c42);
            Store<TWidth>(ref target, c50, c51, c52);
            Store<TWidth>(ref target, c60, c61, c62);
            Store<TWidth>(ref target, c70, c71, c72);
        }
    }

    /// <summary>Writes a row of C, and moves to the next.</summary>
    [MethodImpl(Jit.Inline)]
    private readonly void Store<TWidth>(ref double* target, V c0, V c1, V c2)
        where TWidth : struct, ICount
    {
        V* row = (V*)target;
        if (Overwrites)
        {
            for (int v = 0; v < TWidth.Value; v++)
            {
                row[v] = default;
            }
        }

        Add<TWidth>(V.All(Sign), c0, c1, c2, ref row[0], ref row[1], ref row[2]);
        target += TargetStride;
    }
}
