using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels.Products;

namespace RescaledLp.Fast.Kernels.Factors;

/// <summary>Solves, inverses and products with the upper-triangular factor U of <see cref="Cholesky{V}"/>.</summary>
internal static unsafe class Triangular<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>x ← (UᵀU)⁻¹x.</summary>
    [MethodImpl(Jit.Inline)]
    public static void SolveBoth(in PaddedMatrix<V> factor, Span<double> x)
    {
        if (factor.Stride == NarrowSolve.Order)
        {
            NarrowSolve.Run(factor.Start, x);
            return;
        }

        SolveTransposed(factor, x);
        Solve(factor, x);
    }

    /// <summary>x ← U⁻ᵀx, which is L⁻¹x. A factor with fewer rows than columns, a multiple of four, stands for one whose other rows are I's.</summary>
    [MethodImpl(Jit.Loop)]
    public static void SolveTransposed(in PaddedMatrix<V> factor, Span<double> x)
    {
        nint order = factor.Stride;
        fixed (double* pinned = x[..factor.Stride])
        {
            double* b = pinned, u0 = factor.Start;
            for (nint i = 0, rows = factor.Rows; i < rows; i += 4, u0 += 4 * order)
            {
                double* u1 = u0 + order, u2 = u1 + order, u3 = u2 + order;
                double z0 = b[i], z1 = b[i + 1], z2 = b[i + 2], z3 = b[i + 3];
                DiagonalBlock.Forward(u0 + i, order, ref z0, ref z1, ref z2, ref z3);
                V v0 = V.All(z0), v1 = V.All(z1), v2 = V.All(z2), v3 = V.All(z3);
                for (nint j = (i + 4) & -V.Count; j < order; j += V.Count)
                {
                    V rest = V.MultiplySubtract(v1, *(V*)(u1 + j), V.MultiplySubtract(v0, *(V*)(u0 + j), *(V*)(b + j)));
                    *(V*)(b + j) = V.MultiplySubtract(v3, *(V*)(u3 + j), V.MultiplySubtract(v2, *(V*)(u2 + j), rest));
                }

                (b[i], b[i + 1], b[i + 2], b[i + 3]) = (z0, z1, z2, z3);
            }
        }
    }

    /// <summary>x ← U⁻¹x, which is L⁻ᵀx.</summary>
    [MethodImpl(Jit.Loop)]
    public static void Solve(in PaddedMatrix<V> factor, Span<double> x)
    {
        nint order = factor.Stride;
        double* known = stackalloc double[4];
        fixed (double* pinned = x[..factor.Stride])
        {
            double* b = pinned;
            for (nint i = (factor.Rows - 1) & -4; i >= 0; i -= 4)
            {
                double* u0 = factor.Start + (i * order), u1 = u0 + order, u2 = u1 + order, u3 = u2 + order;
                double b0 = b[i], b1 = b[i + 1], b2 = b[i + 2], b3 = b[i + 3];
                if (V.Count > 4)
                {
                    // The first vector may cover the four unknowns too.
                    (b[i], b[i + 1], b[i + 2], b[i + 3]) = (0, 0, 0, 0);
                }

                // From the right, so that the entries that were stored last are loaded last.
                V s0 = default, s1 = default, s2 = default, s3 = default;
                for (nint j = order - V.Count; j >= ((i + 4) & -V.Count); j -= V.Count)
                {
                    V solved = *(V*)(b + j);
                    V.Accumulate(ref s0, solved, *(V*)(u0 + j));
                    V.Accumulate(ref s1, solved, *(V*)(u1 + j));
                    V.Accumulate(ref s2, solved, *(V*)(u2 + j));
                    V.Accumulate(ref s3, solved, *(V*)(u3 + j));
                }

                V.StoreSums(s0, s1, s2, s3, known);
                double x0 = b0 - known[0], x1 = b1 - known[1], x2 = b2 - known[2], x3 = b3 - known[3];
                DiagonalBlock.Backward(u0 + i, order, ref x0, ref x1, ref x2, ref x3);
                (b[i], b[i + 1], b[i + 2], b[i + 3]) = (x0, x1, x2, x3);
            }
        }
    }

    /// <summary>One entry of Ux. It reads no entry of x before that one, so a loop from the top may write over x.</summary>
    [MethodImpl(Jit.Inline)]
    public static double RowTimes(in PaddedMatrix<V> factor, int row, Block<V> x)
    {
        double sum = x[row] / factor[row, row];
        for (int j = row + 1; j < factor.Rows; j++)
        {
            sum += factor[row, j] * x[j];
        }

        return sum;
    }

    /// <summary>Writes U⁻¹ as a plain matrix, with its true diagonal and zeros below.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Invert(in PaddedMatrix<V> factor, in PaddedMatrix<V> inverse, Budget budget)
    {
        int order = factor.Stride;
        Tile<V> tile = Tile<V>.Plain(order, -1);
        inverse.SetDiagonal(1);
        for (int top = order - 4; top >= 0 && !budget.Interrupted(); top -= 4)
        {
            int below = top + 4, first = top & -V.Count;
            for (int end = order; end > below; end -= Tile<V>.Widest)
            {
                int j = Math.Max(first, end - Tile<V>.Widest);
                double* left = factor.Start + (top * order) + below, right = inverse.Start + (below * order) + j;
                tile.Run((end - j) / V.Count, left, right, end - below, inverse.Start + (top * order) + j);
            }

            for (int j = first; j < order; j += V.Count)
            {
                for (int i = top + 3; i >= top; i--)
                {
                    V rest = inverse.Row(i).At(j);
                    for (int k = below - 1; k > i; k--)
                    {
                        rest = V.MultiplySubtract(V.All(factor[i, k]), inverse.Row(k).At(j), rest);
                    }

                    inverse.Row(i).At(j) = rest * V.All(factor[i, i]);
                }
            }
        }
    }

    /// <summary>
    /// Aᵢ ← Aᵢ·W in place for a range of rows, where W is upper triangular with zeros below. Columns go from the right,
    /// since each needs only those to its left.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    public static void MultiplyRows(in PaddedMatrix<V> rows, int first, int end, in PaddedMatrix<V> upper)
    {
        int order = upper.Stride;
        Tile<V> tile = Tile<V>.Plain(order, 1);
        tile.Overwrites = true;
        for (int depth = order; depth > 0; depth -= Tile<V>.Widest)
        {
            int j = Math.Max(0, depth - Tile<V>.Widest);
            for (int i = first; i < end; i += Tile<V>.Height)
            {
                double* strip = rows.Start + ((nint)i * order);
                tile.Run((depth - j) / V.Count, strip, upper.Start + j, depth, strip + j);
            }
        }
    }
}
