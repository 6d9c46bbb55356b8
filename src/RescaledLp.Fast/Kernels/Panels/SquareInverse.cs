using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels.Products;

namespace RescaledLp.Fast.Kernels.Panels;

/// <summary>The explicit inverse W of a small square matrix whose rows are replaced one at a time.</summary>
internal static unsafe class SquareInverse<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>result = factor·(weights·W), with the weights this many doubles apart.</summary>
    [MethodImpl(Jit.Loop)]
    public static void Combine(in PaddedMatrix<V> inverse, ref double weights, nint apart, double factor, Block<V> result)
    {
        nint stride = inverse.Stride, order = inverse.Rows, j = 0;
        double* first = (double*)Unsafe.AsPointer(ref weights);
        V scale = V.All(factor);
        for (; j < stride && stride >= 4 * V.Count; j += 4 * V.Count)
        {
            // The last block overlaps the one before it, which costs less than a narrow one.
            j = Math.Min(j, stride - (4 * V.Count));
            V s0 = default, s1 = default, s2 = default, s3 = default;
            for (double* row = inverse.Start + j, end = row + (order * stride), weight = first; row < end; row += stride, weight += apart)
            {
                V w = V.All(*weight);
                V.Accumulate(ref s0, w, ((V*)row)[0]);
                V.Accumulate(ref s1, w, ((V*)row)[1]);
                V.Accumulate(ref s2, w, ((V*)row)[2]);
                V.Accumulate(ref s3, w, ((V*)row)[3]);
            }

            V* target = (V*)(result.Start + j);
            target[0] = scale * s0;
            target[1] = scale * s1;
            target[2] = scale * s2;
            target[3] = scale * s3;
        }

        for (; j < stride; j += V.Count)
        {
            // Two chains, since one would wait for each multiply-add in turn.
            V even = default, odd = default;
            double* row = inverse.Start + j, weight = first;
            for (nint k = order; k > 1; k -= 2, row += 2 * stride, weight += 2 * apart)
            {
                V.Accumulate(ref even, V.All(*weight), *(V*)row);
                V.Accumulate(ref odd, V.All(weight[apart]), *(V*)(row + stride));
            }

            *(V*)(result.Start + j) = scale * ((order & 1) == 0 ? even + odd : V.MultiplyAdd(V.All(*weight), *(V*)row, even) + odd);
        }
    }

    /// <summary>result = W·x.</summary>
    [MethodImpl(Jit.Inline)]
    public static void Times(in PaddedMatrix<V> inverse, Block<V> x, Block<V> result) =>
        MatrixVector<V>.Times<One>(inverse, 0, (inverse.Rows + 3) & -4, x, result);

    /// <summary>
    /// Follows the replacement of one row of the matrix by a row r, given <paramref name="line"/> = factor·(r·W) for any factor
    /// and the <paramref name="pivot"/> (r·W)[row]. Writes the squared length of each new column.
    /// </summary>
    [MethodImpl(Jit.Loop)]
    public static void Replace(in PaddedMatrix<V> inverse, int row, Block<V> line, double pivot, Block<V> scratch, Block<V> squares)
    {
        nint stride = inverse.Stride, order = inverse.Rows;
        double* column = scratch.Start;
        for (nint k = 0; k < order; k++)
        {
            column[k] = inverse.Start[(k * stride) + row];
        }

        // The pivot's own column is cleared, so that it is scaled and not the difference of two large numbers. The narrow loop masks it instead.
        for (nint k = 0; k < order && row < (stride & (-4 * V.Count)); k++)
        {
            inverse.Start[(k * stride) + row] = 0;
        }

        V share = V.All(1 / line[row]), reciprocal = V.All(-1 / pivot);
        nint j = 0;
        for (; j + (4 * V.Count) <= stride; j += 4 * V.Count)
        {
            V* shares = (V*)(line.Start + j);
            V f0 = Factor(row, j, share * shares[0], reciprocal), f1 = Factor(row, j + V.Count, share * shares[1], reciprocal);
            V f2 = Factor(row, j + (2 * V.Count), share * shares[2], reciprocal), f3 = Factor(row, j + (3 * V.Count), share * shares[3], reciprocal);
            V s0 = default, s1 = default, s2 = default, s3 = default;
            for (double* entry = inverse.Start + j, weight = column; weight < column + order; weight++, entry += stride)
            {
                V w = V.All(*weight);
                Subtract(w, f0, ref ((V*)entry)[0], ref s0);
                Subtract(w, f1, ref ((V*)entry)[1], ref s1);
                Subtract(w, f2, ref ((V*)entry)[2], ref s2);
                Subtract(w, f3, ref ((V*)entry)[3], ref s3);
            }

            V* target = (V*)(squares.Start + j);
            (target[0], target[1]) = (s0, s1);
            (target[2], target[3]) = (s2, s3);
        }

        for (; j < stride; j += V.Count)
        {
            V keep = Vectors<V>.AllBut(row, (int)j), factor = V.Select(keep, share * *(V*)(line.Start + j), reciprocal), square = default;
            double* entry = inverse.Start + j;
            for (nint k = 0; k < order; k++, entry += stride)
            {
                V value = V.MultiplySubtract(V.All(column[k]), factor, *(V*)entry & keep);
                *(V*)entry = value;
                V.Accumulate(ref square, value, value);
            }

            *(V*)(squares.Start + j) = square;
        }
    }

    [MethodImpl(Jit.Inline)]
    private static V Factor(int row, nint first, V share, V reciprocal) => V.Select(Vectors<V>.AllBut(row, (int)first), share, reciprocal);

    [MethodImpl(Jit.Inline)]
    private static void Subtract(V weight, V factor, ref V entry, ref V square)
    {
        V value = entry = V.MultiplySubtract(weight, factor, entry);
        V.Accumulate(ref square, value, value);
    }
}
