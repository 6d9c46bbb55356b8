using System.Numerics;
using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Grams;
using RescaledLp.Fast.Kernels.Metrics;
using RescaledLp.Fast.Proofs.Programs;

namespace RescaledLp.Fast.Programs.Scaled;

/// <summary>
/// Moves a nearly optimal pair onto a guessed optimal face: by the least change, x meets the tight sides exactly, and the duals
/// price every column that is not at a bound at zero. A right guess ends the solve with errors of rounding only.
/// </summary>
/// <remarks>
/// With B the scaled matrix, both halves share one Gram matrix. The short unknown u (x if tall, y if wide) must give B·u its
/// targets on the chosen long items, and the long unknown v must give Bᵀ·v its targets on the chosen short items.
/// </remarks>
internal sealed class Polish<V>(Passes<V> passes, GivenProgram<V> given, ScaledProgram<V> scaled, DenseMetric<V> gram)
    where V : unmanaged, ILanes<V>
{
    /// <summary>The diagonal for a short unknown that may move, which covers a face that is not a vertex, and for one that may not.</summary>
    private const double Loose = 1e-13, Pinned = 1e60;

    /// <summary>Refinement ends when a round changes the unknowns by less than this share, and at its rate the next would be rounding.</summary>
    private const double Converged = 1e-11, Rounding = 1e-15;

    /// <summary>It also ends when a round's change is this share of the last. Where the Gram matrix is near <see cref="Loose"/>, it takes many rounds.</summary>
    private const double Stalled = 0.8;

    private const int MostRounds = 30;

    /// <summary>An x that has shrunk to this share of the start is on its way to zero, and has no entry to tell its noise by.</summary>
    private const double Vanished = 1e-20;

    /// <summary>The least weight of a held row with a small dual. Less would spoil the Gram matrix's condition.</summary>
    private const double LeastWeight = 1e-4;

    /// <summary>An entry of a projected ray below this share of the largest should be zero. Left in, it would keep the proof from being decisive.</summary>
    private const double RayNoise = 1e-13;

    /// <summary>For each item, 1 if it is held at its lower side, −1 at its upper side, and 0 if it is not held.</summary>
    public Block<V> Held;

    /// <summary>The duals on the rows and x on the columns: the start, and then the result.</summary>
    public Block<V> Values;

    private IndexBlock listed;
    private Block<V> chosen, targets, diagonal, shortStep, longStep;

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace)
    {
        int items = scaled.Unit.Length;
        (Held, Values) = (workspace.Vector<V>(items), workspace.Vector<V>(items));
        (chosen, targets) = (workspace.Vector<V>(items), workspace.Vector<V>(items));
        listed = workspace.Indices(scaled.Matrix.PaddedRows);
        diagonal = workspace.Vector<V>(scaled.Matrix.Columns);
        shortStep = workspace.Vector<V>(scaled.Matrix.Columns);
        longStep = workspace.Vector<V>(scaled.Matrix.Columns);
    }

    /// <summary>Projects <see cref="Values"/> onto the face that <see cref="Held"/> describes. Returns false if it could not.</summary>
    /// <param name="asRays">Takes every side and cost as zero, which makes x a ray and the duals a Farkas certificate.</param>
    /// <param name="degenerate">Whether more sides are held than a vertex needs, so that the duals have room to choose.</param>
    [MethodImpl(Jit.Hot)]
    public bool TryProject(bool asRays = false, bool degenerate = false)
    {
        Choose(asRays ? default : V.Greater(V.All(1), default));
        if (degenerate && scaled.IsTall)
        {
            SpareSmallDuals();
        }

        Block<V> u = scaled.OnShort(Values), moves = scaled.OnShort(chosen);
        if (!gram.TryUpdate(scaled.OnLong(chosen), diagonal))
        {
            return false;
        }

        // What the long items that are not chosen add comes off the targets.
        Block<V> v = scaled.OnLong(Values), held = scaled.OnLong(Held);
        for (int i = 0; i < v.Length && !scaled.IsTall; i += V.Count)
        {
            for (uint bits = V.Bits(V.Greater(V.Abs(v.At(i) * held.At(i)), default)); bits != 0 && !passes.Budget.Interrupted(); bits &= bits - 1)
            {
                int item = i + BitOperations.TrailingZeroCount(bits);
                Vectors<V>.AddScaled(-v[item], scaled.Matrix.Row(item), scaled.OnShort(targets));
            }
        }

        ReadOnlySpan<int> items = listed.Span[..Gram<V>.Choose(scaled.OnLong(chosen), listed.Span)];
        double size = Vectors<V>.LargestSize(Values), last = double.PositiveInfinity;
        for (int round = 0; round < MostRounds; round++)
        {
            FindResiduals(items, u, v);
            gram.Solve(shortStep);
            gram.Solve(longStep);
            Vectors<V>.Multiply(shortStep, moves, shortStep);
            Vectors<V>.AddScaled(1, shortStep, u);
            double change = Math.Max(MoveLong(items, v), Vectors<V>.LargestSize(shortStep)), rate = change / last;
            if (!(rate < Stalled) || (change <= Converged * size && rate * change <= Rounding * size))
            {
                break;
            }

            last = change;
        }

        if (Vectors<V>.LargestSize(given.OnColumns(Values)) <= Vanished * size)
        {
            Vectors<V>.Fill(given.OnColumns(Values), 0);
        }

        return !passes.Budget.Interrupted();
    }

    /// <summary>Projects one half of <see cref="Values"/> as a ray or a certificate, and clears what is left of it as rounding.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryProjectRay(Block<V> half)
    {
        V noise = V.All(RayNoise * Vectors<V>.LargestSize(half));
        bool projected = TryProject(asRays: true);
        for (int k = 0; k < half.Length; k += V.Count)
        {
            half.At(k) &= V.Greater(V.Abs(half.At(k)), noise);
        }

        return projected;
    }

    /// <summary>Chooses the held rows and the columns that are not held: each brings one equation and one unknown.</summary>
    [MethodImpl(Jit.Hot)]
    private void Choose(V keepsTargets)
    {
        V one = V.All(1);
        for (int k = 0; k < Held.Length; k += V.Count)
        {
            V held = V.Greater(V.Abs(Held.At(k)), default);
            V side = V.Select(V.Greater(Held.At(k), default), scaled.Lower.At(k), scaled.Upper.At(k)) & keepsTargets;
            bool row = k < given.FirstColumn;
            chosen.At(k) = row ? one & held : one - (one & held);
            targets.At(k) = row ? side & held : scaled.Cost.At(k - given.FirstColumn) & keepsTargets;
            Values.At(k) = row ? Values.At(k) & held : V.Select(held, side, Values.At(k));
        }

        for (int j = 0; j < diagonal.Length; j += V.Count)
        {
            diagonal.At(j) = V.Select(V.Greater(scaled.OnShort(chosen).At(j), default), V.All(Loose), V.All(Pinned));
        }
    }

    /// <summary>Lets each inequality's dual change in proportion to its size, so that the small ones keep their signs.</summary>
    [MethodImpl(Jit.Hot)]
    private void SpareSmallDuals()
    {
        V largest = V.All(Vectors<V>.LargestSize(given.OnRows(Values))), least = V.All(LeastWeight);
        for (int i = 0; i < given.FirstColumn; i += V.Count)
        {
            V share = V.Abs(Values.At(i)) / largest, weight = V.Select(V.Greater(share, least), share, least);
            chosen.At(i) *= V.Select(V.Greater(scaled.Upper.At(i), scaled.Lower.At(i)), weight, V.All(1));
        }
    }

    /// <summary>Leaves both halves' residuals as the next right-hand sides.</summary>
    [MethodImpl(Jit.Hot)]
    private void FindResiduals(ReadOnlySpan<int> items, Block<V> u, Block<V> v)
    {
        Block<V> longTargets = scaled.OnLong(targets), weights = scaled.OnLong(chosen), first = shortStep, second = longStep;
        Vectors<V>.Fill(first, 0);
        Vectors<V>.Scale(1, scaled.OnShort(targets), second);
        for (int k = 0; k < items.Length && ((k & 255) != 255 || !passes.Budget.Interrupted()); k++)
        {
            Block<V> row = scaled.Matrix.Row(items[k]);
            V residual = V.All(weights[items[k]] * (longTargets[items[k]] - Vectors<V>.Dot(row, u))), value = V.All(v[items[k]]);
            for (int j = 0; j < row.Length; j += V.Count)
            {
                first.At(j) = V.MultiplyAdd(residual, row.At(j), first.At(j));
                second.At(j) = V.MultiplySubtract(value, row.At(j), second.At(j));
            }
        }
    }

    /// <summary>Moves v by B·longStep, and returns the largest change.</summary>
    [MethodImpl(Jit.Hot)]
    private double MoveLong(ReadOnlySpan<int> items, Block<V> v)
    {
        double change = 0;
        for (int k = 0; k < items.Length && ((k & 255) != 255 || !passes.Budget.Interrupted()); k++)
        {
            double step = scaled.OnLong(chosen)[items[k]] * Vectors<V>.Dot(scaled.Matrix.Row(items[k]), longStep);
            v[items[k]] += step;
            change = double.MaxNative(change, Math.Abs(step));
        }

        return change;
    }
}
