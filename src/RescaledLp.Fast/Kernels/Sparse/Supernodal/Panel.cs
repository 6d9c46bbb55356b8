using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels.Factors;
using RescaledLp.Fast.Kernels.Products;

namespace RescaledLp.Fast.Kernels.Sparse.Supernodal;

/// <summary>
/// One supernode of U: dense rows over a shared list of columns, of which the first are the rows' own. As in the dense factor, the
/// diagonal holds reciprocals. A panel as high as the tile is padded to whole vectors, and a lower one is not, since most are tiny.
/// </summary>
/// <remarks>
/// The tile has no edges, so it reads and writes up to a vector's count of rows past a panel. That memory belongs to supernodes that
/// are not yet begun, or to the slack after the last, and what is computed from it is never used.
/// </remarks>
[method: MethodImpl(Jit.Inline)]
internal readonly unsafe struct Panel<V>(double* start, int* columns, int height, int length)
    where V : unmanaged, ILanes<V>
{
    /// <summary>A pivot below this share of H's diagonal entry is only rounding.</summary>
    private const double LeastPivotShare = 2e-16;

    /// <summary>The share that stands in for such a pivot: enough that the rounding in its row does not grow, and too little to change H much.</summary>
    private const double StandInShare = 1e-10;

    /// <summary>The pivot of a column that is empty here. A long row may still hold it.</summary>
    private const double LeastPivot = 1e-100;

    public readonly double* Start = start;
    public readonly int* Columns = columns;
    public readonly int Height = height, Length = length;

    public nint Stride
    {
        [MethodImpl(Jit.Inline)]
        get => StrideOf(Height, Length);
    }

    [MethodImpl(Jit.Inline)]
    public static bool IsPadded(int height) => height >= Tile<V>.Height;

    [MethodImpl(Jit.Inline)]
    public static int StrideOf(int height, int length) => IsPadded(height) ? Block<V>.Pad(length) : length;

    /// <summary>
    /// Factors the panel once all earlier ones have been subtracted. A pivot that rounding has eaten belongs to a column that depends on
    /// earlier ones, and is replaced. Returns false at one that is not finite.
    /// </summary>
    /// <param name="diagonal">H's diagonal entries for these rows.</param>
    [MethodImpl(Jit.Hot)]
    public bool TryFactor(double* diagonal)
    {
        nint stride = Stride;
        Tile<V> tile = Tile<V>.Symmetric(stride, V.Count, stride, -1);
        for (int top = 0; top < Height; top += Tile<V>.Height)
        {
            double* strip = Start + (top * stride);
            for (int j = top & -V.Count; j < stride && top > 0; j += Tile<V>.Widest)
            {
                tile.Run(Math.Min(V.WidestTile, ((int)stride - j) / V.Count), Start + top, Start + j, top, strip + j);
            }

            for (int i = top; i < Math.Min(Height, top + Tile<V>.Height); i++)
            {
                if (!TryFactorRow(strip, top, i, diagonal[i]))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>This panel's part of x ← U⁻ᵀx.</summary>
    [MethodImpl(Jit.Inline)]
    public void Forward(double* x, double* gathered)
    {
        int whole = Height & -Tile<V>.Height;
        if (whole > 0)
        {
            Gather(x, gathered);
            Triangular<V>.SolveTransposed(new(Start, whole, Length), new(gathered, (int)Stride));
            for (int k = 0; k < Length; k++)
            {
                x[(uint)Columns[k]] = gathered[k];
            }
        }

        for (int i = whole; i < Height; i++)
        {
            double* row = Start + (i * Stride);
            SparseProducts.AddMultiple(Columns, row, i + 1, Length, -(x[(uint)Columns[i]] *= row[i]), x);
        }
    }

    /// <summary>This panel's part of x ← U⁻¹x.</summary>
    [MethodImpl(Jit.Inline)]
    public void Backward(double* x, double* gathered)
    {
        int whole = Height & -Tile<V>.Height;
        double* own = x + Columns[0];
        for (int i = Height - 1; i >= whole; i--)
        {
            double* row = Start + (i * Stride);
            own[i] = (own[i] - SparseProducts.Dot(Columns, row, i + 1, Length, x)) * row[i];
        }

        if (whole > 0)
        {
            Gather(x, gathered);
            Triangular<V>.Solve(new(Start, whole, Length), new(gathered, (int)Stride));
            for (int i = 0; i < whole; i++)
            {
                own[i] = gathered[i];
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private void Gather(double* x, double* gathered)
    {
        *(V*)(gathered + Stride - V.Count) = default;
        for (int k = 0; k < Length; k++)
        {
            gathered[k] = x[(uint)Columns[k]];
        }
    }

    /// <summary>Subtracts the rows above row i in its strip, and divides by the pivot's root. It clears what the tile left on either side.</summary>
    [MethodImpl(Jit.Inline)]
    private bool TryFactorRow(double* strip, int top, int i, double diagonal)
    {
        nint stride = Stride;
        double* row = Start + (i * stride);
        for (double* above = strip; above < row; above += stride)
        {
            AddMultiple(-above[i], above + i, row + i, Length - i);
        }

        double pivot = row[i] > LeastPivotShare * diagonal ? row[i] : Math.Max(StandInShare * diagonal, -row[i]);
        if (!(pivot < double.MaxValue))
        {
            return false;
        }

        double scale = 1 / Math.Sqrt(double.MaxNative(pivot, LeastPivot));
        int k = i + 1;
        for (; k + V.Count <= Length; k += V.Count)
        {
            *(V*)(row + k) *= V.All(scale);
        }

        for (; k < stride; k++)
        {
            row[k] = k < Length ? row[k] * scale : 0;
        }

        for (k = top; k < i; k++)
        {
            row[k] = 0;
        }

        row[i] = scale;
        return true;
    }

    [MethodImpl(Jit.Inline)]
    private static void AddMultiple(double factor, double* source, double* target, int count)
    {
        int k = 0;
        for (; k + V.Count <= count; k += V.Count)
        {
            *(V*)(target + k) = V.MultiplyAdd(V.All(factor), *(V*)(source + k), *(V*)(target + k));
        }

        for (; k < count; k++)
        {
            target[k] += factor * source[k];
        }
    }
}
