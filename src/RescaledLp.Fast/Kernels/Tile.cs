using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Kernels;

/// <summary>
/// The register tile behind the Gram matrix, Cholesky's updates, squaring and triangular products. It computes
/// C[r, j] = C[r, j] + sign·Σₖ Left[k·LeftStep + r·LeftJump]·Right[k·RightStep + v·RightJump + lane]
/// for four rows r and the columns j = v·lanes + lane of one to four vectors v. It has no edges: operands are padded.
/// C is written after everything is read, so it may overlap the operands.
/// </summary>
internal unsafe struct Tile<V>
    where V : unmanaged, ILanes<V>
{
    public const int Height = 4;

    public nint LeftStep, LeftJump, RightStep, RightJump, TargetStride;
    public double Sign;

    /// <summary>Whether C's old value is dropped instead of added.</summary>
    public bool Overwrites;

    /// <summary>A tile for C + sign·PᵀP, with the rows of P <paramref name="step"/> apart and its vectors <paramref name="jump"/> apart.</summary>
    [MethodImpl(Jit.Inline)]
    public static Tile<V> Symmetric(nint step, nint jump, nint targetStride, double sign) =>
        new() { LeftStep = step, LeftJump = 1, RightStep = step, RightJump = jump, TargetStride = targetStride, Sign = sign };

    /// <summary>A tile for C + sign·L·R, with all three row-major at one stride.</summary>
    [MethodImpl(Jit.Inline)]
    public static Tile<V> Plain(nint stride, double sign) =>
        new() { LeftStep = 1, LeftJump = stride, RightStep = stride, RightJump = V.Count, TargetStride = stride, Sign = sign };

    /// <summary>
    /// Covers the upper triangle of a symmetric product. A group of columns stays in the first-level cache while the strips of
    /// four rows pass it. Groups are counted from the right, so that the narrow one has the fewest strips.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public readonly void UpperTriangle(double* operand, int depth, double* target, int order)
    {
        for (int end = order / V.Count; end > 0; end -= V.WidestTile)
        {
            for (int row = 0; row < end * V.Count; row += Height)
            {
                int diagonal = (int)((uint)row / (uint)V.Count), first = Math.Max(diagonal, end - V.WidestTile);
                double* left = operand + (diagonal * RightJump) + (row & (V.Count - 1));
                Run(end - first, left, operand + (first * RightJump), depth, target + (row * TargetStride) + (first * V.Count));
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    public readonly void Run(int vectors, double* left, double* right, int depth, double* target)
    {
        if (vectors == 1 || V.WidestTile == 1)
        {
            Run<One>(left, right, depth, target);
        }
        else if (vectors == 2)
        {
            Run<Two>(left, right, depth, target);
        }
        else if (vectors == 3 || V.WidestTile == 3)
        {
            Run<Three>(left, right, depth, target);
        }
        else
        {
            Run<Four>(left, right, depth, target);
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Add<TWidth>(V factor, V b0, V b1, V b2, V b3, ref V c0, ref V c1, ref V c2, ref V c3)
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

        if (TWidth.Value > 3)
        {
            V.Accumulate(ref c3, factor, b3);
        }
    }

    [MethodImpl(Jit.Loop)]
    private readonly void Run<TWidth>(double* left, double* right, int depth, double* target)
        where TWidth : struct, ICount
    {
        V c00 = default, c01 = default, c02 = default, c03 = default, c10 = default, c11 = default, c12 = default, c13 = default;
        V c20 = default, c21 = default, c22 = default, c23 = default, c30 = default, c31 = default, c32 = default, c33 = default;
        nint leftStep = LeftStep * sizeof(double), rightStep = RightStep * sizeof(double);
        nint down = LeftJump, down2 = 2 * down, down3 = 3 * down, across = RightJump, across2 = 2 * across, across3 = 3 * across;
        for (; depth > 0; depth--)
        {
            V b0 = *(V*)right;
            V b1 = TWidth.Value > 1 ? *(V*)(right + across) : default;
            V b2 = TWidth.Value > 2 ? *(V*)(right + across2) : default;
            V b3 = TWidth.Value > 3 ? *(V*)(right + across3) : default;
            Add<TWidth>(V.All(left[0]), b0, b1, b2, b3, ref c00, ref c01, ref c02, ref c03);
            Add<TWidth>(V.All(left[down]), b0, b1, b2, b3, ref c10, ref c11, ref c12, ref c13);
            Add<TWidth>(V.All(left[down2]), b0, b1, b2, b3, ref c20, ref c21, ref c22, ref c23);
            Add<TWidth>(V.All(left[down3]), b0, b1, b2, b3, ref c30, ref c31, ref c32, ref c33);
            left = (double*)((byte*)left + leftStep);
            right = (double*)((byte*)right + rightStep);
        }

        Store<TWidth>((V*)target, c00, c01, c02, c03);
        Store<TWidth>((V*)(target + TargetStride), c10, c11, c12, c13);
        Store<TWidth>((V*)(target + (2 * TargetStride)), c20, c21, c22, c23);
        Store<TWidth>((V*)(target + (3 * TargetStride)), c30, c31, c32, c33);
    }

    [MethodImpl(Jit.Inline)]
    private readonly void Store<TWidth>(V* row, V c0, V c1, V c2, V c3)
        where TWidth : struct, ICount
    {
        if (Overwrites)
        {
            for (int v = 0; v < TWidth.Value; v++)
            {
                row[v] = default;
            }
        }

        Add<TWidth>(V.All(Sign), c0, c1, c2, c3, ref row[0], ref row[1], ref row[2], ref row[3]);
    }
}
