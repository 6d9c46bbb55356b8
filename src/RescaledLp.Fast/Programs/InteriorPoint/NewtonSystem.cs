using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Metrics;
using RescaledLp.Fast.Programs.Scaled;
using RescaledLp.Fast.Proofs.Programs;

namespace RescaledLp.Fast.Programs.InteriorPoint;

/// <summary>
/// Solves Gᵀ·dz = costShare·c − keep·Gᵀz and G·dx + dz/w = b − keep·Gx through the Gram matrix of the short side, for up to two
/// right-hand sides in the same two passes over the matrix.
/// </summary>
/// <remarks>
/// The residuals cost no pass of their own. The product along the long side (Ax if tall, Aᵀy if wide) follows the steps, and
/// the other one rides in the pass that gathers the right-hand side.
/// </remarks>
internal sealed class NewtonSystem<V>(Passes<V> passes, GivenProgram<V> given, ScaledProgram<V> scaled, Sides<V> sides, DenseMetric<V> gram)
    where V : unmanaged, ILanes<V>
{
    /// <summary>The weight of a free row in a wide program, whose reciprocal must be finite.</summary>
    private const double LeastWeight = 1e-100;

    /// <summary>The running product is computed afresh when the terms added to it outweigh τ by this much.</summary>
    private const double MostDrift = 1e3;

    /// <summary>The multipliers of the items, at the point of the last <see cref="TryFactor"/>.</summary>
    private Block<V> multipliers;

    private Block<V> weights, itemWeights, longWeights, longInverses, diagonal, levels, product, pulls, longPair, shortPair, x;
    private double drift;

    /// <summary>Stands in for the missing slack of equalities and the missing bounds of free columns, and covers dependent rows.</summary>
    public double Regularizer { get; set; }

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace)
    {
        int items = sides.Sign.Length, longSide = scaled.Matrix.PaddedRows, shortSide = scaled.Matrix.Stride;
        multipliers = workspace.Vector<V>(items);
        itemWeights = workspace.Vector<V>(items);
        levels = workspace.Vector<V>(items);
        pulls = workspace.Vector<V>(2 * items);
        longWeights = workspace.Vector<V>(longSide);
        longInverses = workspace.Vector<V>(longSide);
        longPair = workspace.Vector<V>(2 * longSide);
        shortPair = workspace.Vector<V>(2 * shortSide);
        diagonal = workspace.Vector<V>(shortSide);
        Block<V> pricing = workspace.Vector<V>(longSide);
        product = scaled.IsTall ? given.OnRows(levels) : pricing;
    }

    [MethodImpl(Jit.Hot)]
    public void Reset()
    {
        Vectors<V>.Fill(levels, 0);
        Vectors<V>.Fill(product, 0);
        drift = scaled.IsTall ? 0 : double.PositiveInfinity;
    }

    /// <summary>Prepares for solves at a point, with these weights on the sides. Terms of the Gram matrix up to the cut are left out.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryFactor(Block<V> point, Block<V> z, double tau, Block<V> sideWeights, double cut)
    {
        (x, weights) = (point, sideWeights);
        sides.Gather(z, multipliers);
        Vectors<V>.Scale(1, x, given.OnColumns(levels));
        if (drift > MostDrift * tau)
        {
            passes.Times<One>(scaled.Matrix, scaled.IsTall ? x : given.OnRows(multipliers), product);
            drift = 0;
        }

        sides.AddUp(weights, itemWeights);
        Block<V> onLong = scaled.OnLong(itemWeights), onShort = scaled.OnShort(itemWeights);
        V one = V.All(1), regularizer = V.All(Regularizer), least = V.All(cut);
        for (int j = 0; j < onShort.Length; j += V.Count)
        {
            diagonal.At(j) = scaled.IsTall ? onShort.At(j) + regularizer : one / V.Max(onShort.At(j), V.All(LeastWeight));
        }

        for (int i = 0; i < onLong.Length; i += V.Count)
        {
            V term = scaled.IsTall ? onLong.At(i) : longInverses.At(i) = one / (onLong.At(i) + regularizer);
            longWeights.At(i) = term & V.Greater(term, least);
        }

        return gram.TryUpdate(longWeights, diagonal);
    }

    /// <summary>The factor's least pivot, which estimates the Gram matrix's least eigenvalue from above.</summary>
    [MethodImpl(Jit.Inline)]
    public double LeastPivot() => gram.LeastPivot();

    /// <summary>Solves for <paramref name="step"/>, and with a count of two for <paramref name="perTau"/> as well.</summary>
    [MethodImpl(Jit.Hot)]
    public void Solve<TCount>(in Request step, in Request perTau)
        where TCount : struct, ICount
    {
        for (int slot = 0; slot < TCount.Value; slot++)
        {
            Pull(slot, in slot == 0 ? ref step : ref perTau);
        }

        passes.Combine<TCount>(scaled.Matrix, longPair, shortPair);
        for (int slot = 0; slot < TCount.Value; slot++)
        {
            SolveShort(slot, in slot == 0 ? ref step : ref perTau);
        }

        passes.Times<TCount>(scaled.Matrix, shortPair, longPair);
        for (int slot = 0; slot < TCount.Value; slot++)
        {
            Spread(slot, in slot == 0 ? ref step : ref perTau);
        }
    }

    /// <summary>Follows a move by these multiples of the last two solutions.</summary>
    [MethodImpl(Jit.Hot)]
    public void Advance(double step, double perTau)
    {
        Vectors<V>.AddScaled(step, Long(0), product);
        Vectors<V>.AddScaled(perTau, Long(1), product);
        drift += (step * Vectors<V>.LargestSize(Short(0))) + (Math.Abs(perTau) * Vectors<V>.LargestSize(Short(1)));
    }

    [MethodImpl(Jit.Inline)]
    private Block<V> Long(int slot) => longPair.Slice(slot * longWeights.Length, longWeights.Length);

    [MethodImpl(Jit.Inline)]
    private Block<V> Short(int slot) => shortPair.Slice(slot * diagonal.Length, diagonal.Length);

    [MethodImpl(Jit.Inline)]
    private Block<V> Pulls(int slot) => pulls.Slice(slot * levels.Length, levels.Length);

    /// <summary>Gathers w∘(b − keep·Gx) on the items, and prepares the weights for the first pass. Heavy columns of a wide program keep their dual residual instead.</summary>
    [MethodImpl(Jit.Hot)]
    private void Pull(int slot, in Request request)
    {
        Block<V> pull = Pulls(slot), b = request.Side, w = weights, sign = sides.Sign, level = levels, into = Long(slot);
        V keep = V.All(request.Keep);
        for (int k = 0; k < pull.Length; k += V.Count)
        {
            pull.At(k) = w.At(k) * V.MultiplySubtract(keep, level.At(k), sign.At(k) * b.At(k));
        }

        int second = pull.Length;
        foreach (int item in sides.TwoSided)
        {
            pull[item] -= w[second] * (b[second] + (request.Keep * level[item]));
            second++;
        }

        Block<V> longPull = scaled.OnLong(pull), y = scaled.OnLong(multipliers);
        if (scaled.IsTall)
        {
            for (int i = 0; i < into.Length; i += V.Count)
            {
                into.At(i) = V.MultiplyAdd(keep, y.At(i), longPull.At(i));
            }

            return;
        }

        Block<V> dx = request.X, cost = scaled.Cost, priced = product, total = given.OnColumns(itemWeights), point = x;
        V costShare = V.All(request.CostShare);
        for (int j = 0; j < into.Length; j += V.Count)
        {
            V residual = V.MultiplySubtract(costShare, cost.At(j), keep * (priced.At(j) + y.At(j)));
            V free = (longPull.At(j) + residual) * longInverses.At(j);
            dx.At(j) = free;
            into.At(j) = V.MultiplyAdd(keep, point.At(j), free);
            longPull.At(j) = V.Select(V.Greater(total.At(j), V.All(1)), residual, longPull.At(j));
        }
    }

    [MethodImpl(Jit.Hot)]
    private void SolveShort(int slot, in Request request)
    {
        Block<V> side = Short(slot), pull = scaled.OnShort(Pulls(slot)), y = scaled.OnShort(multipliers);
        V keep = V.All(request.Keep), costShare = V.All(request.CostShare);
        for (int j = 0; j < side.Length; j += V.Count)
        {
            side.At(j) = scaled.IsTall
                ? V.MultiplySubtract(costShare, scaled.Cost.At(j), side.At(j)) + V.MultiplyAdd(keep, y.At(j), pull.At(j))
                : (pull.At(j) * diagonal.At(j)) - side.At(j);
        }

        gram.Solve(side);
    }

    /// <summary>Finds dx and each item's multiplier, and shares that out among the item's sides.</summary>
    [MethodImpl(Jit.Hot)]
    private void Spread(int slot, in Request request)
    {
        Block<V> dz = request.Z, dx = request.X, pull = Pulls(slot), along = Long(slot), total = itemWeights, sign = sides.Sign;
        int firstColumn = given.FirstColumn;
        if (scaled.IsTall)
        {
            Vectors<V>.Scale(1, Short(slot), dx);
            for (int k = 0; k < pull.Length; k += V.Count)
            {
                V rate = k < firstColumn ? along.At(k) : dx.At(k - firstColumn);
                dz.At(k) = sign.At(k) * V.MultiplySubtract(total.At(k), rate, pull.At(k));
            }
        }
        else
        {
            Vectors<V>.Multiply(sign, Short(slot), given.OnRows(dz));
            Block<V> inverse = longWeights;
            V regularizer = V.All(Regularizer), one = V.All(1);
            for (int j = 0, k = firstColumn; j < dx.Length; j += V.Count, k += V.Count)
            {
                // A heavy column's multiplier comes from the dual equation, since its own would lose it to cancellation.
                V change = V.MultiplyAdd(along.At(j), inverse.At(j), dx.At(j)), priced = V.MultiplySubtract(regularizer, change, along.At(j) + pull.At(k));
                dx.At(j) = change;
                dz.At(k) = sign.At(k) * V.Select(V.Greater(total.At(k), one), default(V) - priced, V.MultiplySubtract(total.At(k), change, pull.At(k)));
            }
        }

        int second = pull.Length;
        foreach (int item in sides.TwoSided)
        {
            double inverse = 1 / total[item], lower = weights[item] * inverse, both = lower * weights[second] * (request.Side[item] + request.Side[second]);
            dz[second] = both - (weights[second] * inverse * dz[item]);
            dz[item] = both + (lower * dz[item]);
            second++;
        }
    }

    /// <summary>One right-hand side, and where its solution goes.</summary>
    [method: MethodImpl(Jit.Inline)]
    internal readonly struct Request(Block<V> side, double costShare, double keep, Block<V> dx, Block<V> dz)
    {
        public readonly Block<V> Side = side, X = dx, Z = dz;
        public readonly double CostShare = costShare, Keep = keep;
    }
}
