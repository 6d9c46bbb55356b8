using System.Runtime.CompilerServices;

namespace RescaledLp.Fast;

/// <summary>What every reusable solver checks of its caller: the capacity, the spans' lengths, and one thread at a time.</summary>
internal sealed class SolverGuard
{
    /// <summary>Keeps sums of a few row and column counts inside an int.</summary>
    private const int LargestSide = 1 << 28;

    public const int MostThreads = 256;

    private readonly int maxRows, maxColumns;
    private int busy;

    public SolverGuard(int maxRows, int maxColumns)
    {
        RequireCapacity(maxRows, maxColumns);
        (this.maxRows, this.maxColumns) = (maxRows, maxColumns);
    }

    public static void RequireCapacity(int maxRows, int maxColumns)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(maxRows);
        ArgumentOutOfRangeException.ThrowIfNegative(maxColumns);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(maxRows, LargestSide);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(maxColumns, LargestSide);
    }

    public static int RequireThreads(int threads, string name) =>
        threads is >= 1 and <= MostThreads ? threads : throw new ArgumentOutOfRangeException(name, threads, $"Use 1 to {MostThreads} threads.");

    [MethodImpl(Jit.Inline)]
    public static void RequireLength(int length, int expected, string name)
    {
        if (length != expected)
        {
            ThrowLength(length, expected, name);
        }
    }

    /// <summary>An output is empty, if the caller does not want it, or has the right length.</summary>
    [MethodImpl(Jit.Inline)]
    public static void RequireOutput(Span<double> output, int expected, string name) =>
        RequireLength(output.IsEmpty ? expected : output.Length, expected, name);

    /// <summary>Fills an output with the start of an answer's vector, or with zeros if the answer has no such vector.</summary>
    [MethodImpl(Jit.Hot)]
    public static void Deliver(bool present, ReadOnlySpan<double> values, Span<double> output)
    {
        if (present)
        {
            values[..output.Length].CopyTo(output);
        }
        else
        {
            output.Clear();
        }
    }

    /// <summary>Claims the solver for a problem. Each call that returns is followed by <see cref="Exit"/>.</summary>
    [MethodImpl(Jit.Hot)]
    public void Enter(MatrixView matrix)
    {
        if (matrix.Rows > maxRows || matrix.Columns > maxColumns)
        {
            ThrowCapacity(matrix);
        }

        if (Interlocked.Exchange(ref busy, 1) != 0)
        {
            throw new InvalidOperationException("This solver is already solving. Give each thread its own solver.");
        }
    }

    [MethodImpl(Jit.Inline)]
    public void Exit() => Volatile.Write(ref busy, 0);

    private static void ThrowLength(int length, int expected, string name) =>
        throw new ArgumentException($"{name} has {length} entries, but the problem needs {expected}.", name);

    private void ThrowCapacity(MatrixView matrix) => throw new ArgumentException(
        $"The problem is {matrix.Rows}×{matrix.Columns}, but this solver was sized for {maxRows}×{maxColumns}.", nameof(matrix));
}
