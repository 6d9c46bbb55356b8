namespace RescaledLp.Fast.Families;

/// <summary>Plain arithmetic on the rows of a problem while it is being built.</summary>
internal static class Rows
{
    public static T[] Of<T>(int count, Func<int, T> entry)
    {
        var values = new T[count];
        for (int i = 0; i < count; i++)
        {
            values[i] = entry(i);
        }

        return values;
    }

    public static double[] Filled(int count, double value) => Of(count, _ => value);

    public static double Dot(double[] left, double[] right)
    {
        double sum = 0;
        for (int j = 0; j < left.Length; j++)
        {
            sum += left[j] * right[j];
        }

        return sum;
    }

    /// <summary>Multiplies <paramref name="row"/> in place, and returns it.</summary>
    public static double[] Scale(double[] row, double factor)
    {
        for (int j = 0; j < row.Length; j++)
        {
            row[j] *= factor;
        }

        return row;
    }

    /// <summary>Gives <paramref name="row"/> unit length in place, and returns it.</summary>
    public static double[] Normalize(double[] row) => Scale(row, 1 / Math.Sqrt(Dot(row, row)));

    public static void AddMultiple(double[] target, double factor, double[] row)
    {
        for (int j = 0; j < target.Length; j++)
        {
            target[j] += factor * row[j];
        }
    }

    /// <summary>The sum of the rows, each with the weight that its index is given.</summary>
    public static double[] Combine(double[][] rows, Func<int, double> weight)
    {
        var sum = new double[rows[0].Length];
        for (int i = 0; i < rows.Length; i++)
        {
            AddMultiple(sum, weight(i), rows[i]);
        }

        return sum;
    }

    public static double[,] ToMatrix(double[][] rows)
    {
        var matrix = new double[rows.Length, rows[0].Length];
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = 0; j < rows[i].Length; j++)
            {
                matrix[i, j] = rows[i][j];
            }
        }

        return matrix;
    }
}
