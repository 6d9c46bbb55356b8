using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels.Products;

namespace RescaledLp.Fast.Kernels.Sparse.Supernodal;

/// <summary>Subtracts from a panel what an earlier one contributes to it. This is where a sparse factor spends its flops.</summary>
internal static unsafe class PanelUpdate<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Fewer multiply-adds than this do not repay a call of the tile.</summary>
    private const int LeastTileWork = 48;

    /// <summary>The doubles that <see cref="Subtract"/> needs for a product.</summary>
    public static int ProductLength
    {
        [MethodImpl(Jit.Inline)]
        get => Supernodes<V>.MostRows * Tile<V>.Widest;
    }

    /// <summary>target −= PᵀP, where P is the source from a column on. Returns how many of P's columns are rows of the target.</summary>
    /// <param name="source">A finished panel.</param>
    /// <param name="from">Where the target's rows begin in the source's pattern.</param>
    /// <param name="target">The panel being computed.</param>
    /// <param name="offsets">Where each of the factor's columns is in the target's pattern.</param>
    /// <param name="places">Room for a pattern.</param>
    /// <param name="product">Room for <see cref="ProductLength"/> doubles.</param>
    [MethodImpl(Jit.Inline)]
    public static int Subtract(in Panel<V> source, int from, in Panel<V> target, int* offsets, int* places, double* product)
    {
        int length = source.Length - from, height = 0;
        double* operand = source.Start + from;
        if (length == target.Length && source.Height > 1 && Panel<V>.IsPadded(target.Height))
        {
            SubtractInPlace(operand, source.Stride, source.Height, target);
            return target.Height;
        }

        for (int k = 0; k < length; k++)
        {
            int place = places[k] = offsets[(uint)source.Columns[from + k]];
            height += place < target.Height ? 1 : 0;
        }

        if (source.Height > 1 && (long)source.Height * height * length >= LeastTileWork)
        {
            SubtractByTiles(operand, source.Stride, source.Height, height, length, target, places, product);
            return height;
        }

        for (int r = 0; r < source.Height; r++, operand += source.Stride)
        {
            for (int i = 0; i < height; i++)
            {
                SparseProducts.AddMultiple(places, operand, i, length, -operand[i], target.Start + (places[i] * target.Stride));
            }
        }

        return height;
    }

    /// <summary>The patterns are the same, as they are all through the dense end of a factor.</summary>
    [MethodImpl(Jit.Loop)]
    private static void SubtractInPlace(double* operand, nint stride, int depth, in Panel<V> target)
    {
        Tile<V> tile = Tile<V>.Symmetric(stride, V.Count, target.Stride, -1);
        for (int start = 0; start < target.Length; start += Tile<V>.Widest)
        {
            Multiply(tile, operand, depth, target.Start, target.Height, start, Math.Min(start + Tile<V>.Widest, (int)target.Stride));
        }
    }

    /// <summary>Each group of columns is scattered while its product is still in the first-level cache.</summary>
    [MethodImpl(Jit.Loop)]
    private static void SubtractByTiles(double* operand, nint stride, int depth, int height, int length, in Panel<V> target, int* places, double* product)
    {
        Tile<V> tile = Tile<V>.Symmetric(stride, V.Count, Tile<V>.Widest, -1);
        tile.Overwrites = true;
        for (int start = 0; start < length; start += Tile<V>.Widest)
        {
            int end = Math.Min(start + Tile<V>.Widest, length);
            Multiply(tile, operand, depth, product - start, height, start, Block<V>.Pad(end));
            for (int i = 0; i < Math.Min(height, end); i++)
            {
                Scatter(product - start + (i * Tile<V>.Widest), places, Math.Max(i, start), end, target.Start + (places[i] * target.Stride));
            }
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Multiply(in Tile<V> tile, double* operand, int depth, double* target, int height, int start, int end)
    {
        if (height <= Tile<V>.Height)
        {
            tile.Run((end - start) / V.Count, operand, operand + start, depth, target + start);
            return;
        }

        for (int row = 0; row < Math.Min(height, end); row += V.Count)
        {
            tile.Strip(operand, depth, target, row, start, end, default(InPlace<V>));
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Scatter(double* values, int* places, nint k, nint end, double* row)
    {
        for (; k < end; k++)
        {
            row[(uint)places[k]] += values[k];
        }
    }
}
