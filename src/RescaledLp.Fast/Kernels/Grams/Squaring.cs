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
    [MethodImpl(Jit.Hot)]
    public static void AddProduct(in PaddedMatrix<V> matrix, double sign, in PaddedMatrix<V> target, Budget budget)
    {
        Tile<V> tile = Tile<V>.Symmetric(matrix.Stride, V.Count, target.Stride, sign);
        for (int first = 0; first < matrix.Rows && (first == 0 || !budget.Interrupted()); first += Gram<V>.Depth)
        {
            tile.UpperTriangle(matrix.Row(first).Start, Math.Min(Gram<V>.Depth, matrix.Rows - first), target.Start, target.Stride);
        }
    }

    /// <summary>Writes both triangles of P², given both triangles of a symmetric P.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Square(in PaddedMatrix<V> power, in PaddedMatrix<V> square, Budget budget)
    {
        Vectors<V>.Fill(square.Entries, 0);
        AddProduct(power, 1, square, budget);
        V least = V.All(Negligible);
        for (int i = 0; i < square.Rows; i++)
        {
            Block<V> row = square.Row(i);
            for (int j = i & -V.Count; j < row.Length; j += V.Count)
            {
                row.At(j) &= V.Greater(V.Abs(row.At(j)), least);
            }
        }

        square.Mirror();
    }
}
