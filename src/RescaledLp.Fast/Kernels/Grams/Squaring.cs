using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels.Products;

namespace RescaledLp.Fast.Kernels.Grams;

/// <summary>PᵀP for a square matrix. For a symmetric P that is its square, which repeated gives the powers (I − N)^(2^k).</summary>
internal static unsafe class Squaring<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>Entries of a power below this become zero, so that the next squaring meets no denormal product.</summary>
    public const double Negligible = 1e-150;

    /// <summary>Adds sign·PᵀP to the upper triangle of <paramref name="target"/>.</summary>
    [MethodImpl(Jit.Inline)]
    public static void AddProduct(in PaddedMatrix<V> matrix, double sign, in PaddedMatrix<V> target, Budget budget) =>
        Product(matrix, sign, target, overwrites: false, budget);

    /// <summary>Writes both triangles of P², given both triangles of a symmetric P.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Square(in PaddedMatrix<V> power, in PaddedMatrix<V> square, Budget budget)
    {
        Product(power, 1, square, overwrites: true, budget);
        V least = V.All(Negligible);
        nint stride = square.Stride;
        double* row = square.Start;
        for (nint i = 0; i < stride; i++, row += stride)
        {
            for (nint j = i & -V.Count; j < stride; j += V.Count)
            {
                *(V*)(row + j) &= V.Greater(V.Abs(*(V*)(row + j)), least);
            }
        }

        // The tile writes whole blocks on the diagonal.
        if (stride > V.Count)
        {
            square.Mirror();
        }
    }

    [MethodImpl(Jit.Inline)]
    private static void Product(in PaddedMatrix<V> matrix, double sign, in PaddedMatrix<V> target, bool overwrites, Budget budget)
    {
        Tile<V> tile = Tile<V>.Symmetric(matrix.Stride, V.Count, target.Stride, sign);
        for (int first = 0; first < matrix.Rows && (first == 0 || !budget.Interrupted()); first += Gram<V>.Depth)
        {
            tile.Overwrites = overwrites && first == 0;
            tile.UpperTriangle(matrix.Row(first).Start, Math.Min(Gram<V>.Depth, matrix.Rows - first), target.Start, target.Stride);
        }
    }
}
