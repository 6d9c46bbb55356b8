using System.Runtime.CompilerServices;

namespace RescaledLp.Fast.Families;

/// <summary>The kernels as a textbook writes them. Tests check the real ones against these, and benchmarks time them side by side.</summary>
public static class NaiveKernels
{
    /// <summary>As the real kernels are, so that a benchmark never times the runtime's first, unoptimised code.</summary>
    private const MethodImplOptions Optimized = MethodImplOptions.AggressiveOptimization;

    /// <summary>Ax.</summary>
    [MethodImpl(Optimized)]
    public static void Times(double[,] matrix, double[] x, double[] result)
    {
        for (int i = 0; i < matrix.GetLength(0); i++)
        {
            double sum = 0;
            for (int j = 0; j < matrix.GetLength(1); j++)
            {
                sum += matrix[i, j] * x[j];
            }

            result[i] = sum;
        }
    }

    /// <summary>λA.</summary>
    [MethodImpl(Optimized)]
    public static void Combine(double[,] matrix, double[] weights, double[] result)
    {
        Array.Clear(result);
        for (int i = 0; i < matrix.GetLength(0); i++)
        {
            for (int j = 0; j < matrix.GetLength(1); j++)
            {
                result[j] += weights[i] * matrix[i, j];
            }
        }
    }

    /// <summary>Scales the columns, and then gives each row unit length.</summary>
    [MethodImpl(Optimized)]
    public static void NormalizeRows(double[,] matrix, double[] columnScale, double[,] result)
    {
        for (int i = 0; i < matrix.GetLength(0); i++)
        {
            double square = 0;
            for (int j = 0; j < matrix.GetLength(1); j++)
            {
                result[i, j] = matrix[i, j] * columnScale[j];
                square += result[i, j] * result[i, j];
            }

            double length = Math.Sqrt(square);
            for (int j = 0; j < matrix.GetLength(1); j++)
            {
                result[i, j] /= length;
            }
        }
    }

    /// <summary>Writes softmax(−slack), and returns log Σ exp(−slackᵢ).</summary>
    [MethodImpl(Optimized)]
    public static double Softmax(double[] slack, double[] weights)
    {
        (double least, double sum) = (slack.Min(), 0);
        for (int i = 0; i < slack.Length; i++)
        {
            weights[i] = Math.Exp(least - slack[i]);
            sum += weights[i];
        }

        for (int i = 0; i < slack.Length; i++)
        {
            weights[i] /= sum;
        }

        return Math.Log(sum) - least;
    }

    /// <summary>The upper triangle of Σ wᵢ AᵢAᵢᵀ. With unit weights and a symmetric matrix, that is its square.</summary>
    [MethodImpl(Optimized)]
    public static void Gram(double[,] matrix, double[] weights, double[,] gram)
    {
        Array.Clear(gram);
        for (int i = 0; i < matrix.GetLength(0); i++)
        {
            for (int j = 0; j < matrix.GetLength(1); j++)
            {
                for (int k = j; k < matrix.GetLength(1); k++)
                {
                    gram[j, k] += weights[i] * matrix[i, j] * matrix[i, k];
                }
            }
        }
    }

    /// <summary>The upper-triangular U with UᵀU = H, from the upper triangle of H.</summary>
    [MethodImpl(Optimized)]
    public static void Cholesky(double[,] matrix, double[,] factor)
    {
        for (int i = 0; i < matrix.GetLength(0); i++)
        {
            for (int j = i; j < matrix.GetLength(0); j++)
            {
                double rest = matrix[i, j];
                for (int k = 0; k < i; k++)
                {
                    rest -= factor[k, i] * factor[k, j];
                }

                factor[i, j] = j == i ? Math.Sqrt(rest) : rest / factor[i, i];
            }
        }
    }

    /// <summary>Solves UᵀUx = b by forward and back substitution.</summary>
    [MethodImpl(Optimized)]
    public static void Solve(double[,] factor, double[] b, double[] x)
    {
        for (int i = 0; i < b.Length; i++)
        {
            x[i] = b[i];
            for (int k = 0; k < i; k++)
            {
                x[i] -= factor[k, i] * x[k];
            }

            x[i] /= factor[i, i];
        }

        for (int i = b.Length - 1; i >= 0; i--)
        {
            for (int k = i + 1; k < b.Length; k++)
            {
                x[i] -= factor[i, k] * x[k];
            }

            x[i] /= factor[i, i];
        }
    }
}
