using System.Runtime.InteropServices;

namespace RescaledLp.Fast.Bench;

/// <summary>The system's OpenBLAS, on one thread: the peer of the kernels. Matrices are row-major, and only lower triangles are used.</summary>
internal static partial class OpenBlas
{
    private const string Library = "libopenblas.so.0";

    // The values of cblas.h.
    private const int RowMajor = 101, Transposed = 112, LowerTriangle = 122;

    private static readonly Lazy<string?> Loaded = new(() => Peer.Probe("OpenBLAS", Load));

    /// <summary>The version, and the core that it chose its kernels for. Null where it is not installed.</summary>
    public static string? Version => Loaded.Value;

    /// <summary><c>dsyrk</c>: the product AᵀA of an m×n matrix.</summary>
    public static void Gram(double[] matrix, int m, int n, double[] gram) =>
        cblas_dsyrk(RowMajor, LowerTriangle, Transposed, n, m, 1, matrix, n, 0, gram, n);

    /// <summary><c>dpotrf</c>: the Cholesky factor, in place. <paramref name="triangle"/> is LAPACK's 'L' or 'U'.</summary>
    public static void Cholesky(double[] matrix, int n, char triangle)
    {
        dpotrf_((byte)triangle, n, matrix, n, out int badPivot, 1);
        if (badPivot != 0)
        {
            throw new InvalidOperationException($"dpotrf stopped at pivot {badPivot}.");
        }
    }

    private static string Load()
    {
        // These would override the kernels that OpenBLAS picks as it loads. Environment.SetEnvironmentVariable is not seen by native code.
        _ = unsetenv("OPENBLAS_CORETYPE");
        _ = unsetenv("OPENBLAS_L2_SIZE");
        openblas_set_num_threads(1);
        string version = Marshal.PtrToStringUTF8(openblas_get_config())!.Split(' ')[1];
        return $"{version} ({Marshal.PtrToStringUTF8(openblas_get_corename())} kernels)";
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int unsetenv(string name);

    [LibraryImport(Library)]
    private static partial void openblas_set_num_threads(int threads);

    [LibraryImport(Library)]
    private static partial nint openblas_get_config();

    [LibraryImport(Library)]
    private static partial nint openblas_get_corename();

    [LibraryImport(Library)]
    private static partial void cblas_dsyrk(
        int order, int triangle, int transpose, int n, int k, double alpha, double[] a, int strideA, double beta, [Out] double[] c, int strideC);

    [LibraryImport(Library)]
    private static partial void dpotrf_(in byte triangle, in int n, [In, Out] double[] a, in int stride, out int info, nuint triangleLength);
}
