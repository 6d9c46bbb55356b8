using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Programs.Scaled;

namespace RescaledLp.Fast.Programs.InteriorPoint;

/// <summary>
/// Mehrotra's predictor-corrector on the homogeneous self-dual model Gx − hτ = s, Gᵀz = cτ, h·z − c·x = κ. If τ stays positive,
/// x/τ and z/τ tend to an optimum. If κ does, z tends to a Farkas certificate or x to a ray.
/// </summary>
internal sealed class SelfDualPath<V>(ScaledProgram<V> scaled, Sides<V> sides, FarSides<V> far, NewtonSystem<V> newton)
    where V : unmanaged, ILanes<V>
{
    /// <summary>The share of the way to the boundary that a step goes.</summary>
    private const double StepFraction = 0.98;

    /// <summary>With far sides left out, a shorter step or a pivot below this share of their level shows that too many were.</summary>
    private const double ShortStep = 0.1, LeastPivotShare = 0.01;

    public Block<V> X, Slack, Z;
    public double Tau, Kappa;

    /// <summary>s·z.</summary>
    public double Products;

    /// <summary>A step's right-hand side. Between steps it is free for other use.</summary>
    public Block<V> Side;

    /// <summary>The direction. Until dz is known, ds holds only its part that does not depend on dz.</summary>
    private Block<V> dx, ds, dz;

    private Block<V> xPerTau, zPerTau, weights, slackInverse, zInverse;
    private double dTau, dKappa, tauCurvature;

    /// <summary>The last step's dτ/τ. Before the first it is infinite, which makes every side seem to be closing in.</summary>
    private double tauChange;

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace)
    {
        X = workspace.Vector<V>(scaled.Cost.Length);
        dx = workspace.Vector<V>(scaled.Cost.Length);
        xPerTau = workspace.Vector<V>(scaled.Cost.Length);
        (Slack, Z, ds) = (sides.Room(workspace), sides.Room(workspace), sides.Room(workspace));
        (dz, zPerTau, weights) = (sides.Room(workspace), sides.Room(workspace), sides.Room(workspace));
        (slackInverse, zInverse) = (sides.Room(workspace), sides.Room(workspace));
        Side = sides.Room(workspace);
    }

    /// <summary>Starts at x = 0, with every product of a slack and its multiplier equal to 1.</summary>
    [MethodImpl(Jit.Hot)]
    public void Reset()
    {
        Vectors<V>.Fill(X, 0);
        (Tau, Kappa, Products, tauChange) = (1, 1, sides.Pairs, double.PositiveInfinity);
        for (int k = 0; k < sides.Level.Length; k += V.Count)
        {
            V slack = V.Max(V.All(1), default(V) - sides.Level.At(k));
            Slack.At(k) = slack & sides.IsPair.At(k);
            Z.At(k) = (V.All(1) / slack) & sides.IsPair.At(k);
            ds.At(k) = dz.At(k) = zPerTau.At(k) = slackInverse.At(k) = zInverse.At(k) = default;
        }

        newton.Reset();
    }

    /// <summary>Takes a step, and returns its length: 0 or NaN if there is none to take.</summary>
    [MethodImpl(Jit.Hot)]
    public double Step()
    {
        if (!TryFactor())
        {
            return 0;
        }

        double mean = (Products + (Tau * Kappa)) / (sides.Pairs + 1), gap = Gap(X, Z) - Kappa;
        NewtonSystem<V>.Request perTau = new(sides.Level, 1, 0, xPerTau, zPerTau);
        Predict();
        newton.Solve<Two>(new(Side, Tau, 1, dx, dz), perTau);
        tauCurvature = Gap(xPerTau, zPerTau) + (Kappa / Tau);
        double shortfall = 1 - (1 / Math.Max(1, Complete(gap, -Tau * Kappa)));

        double centering = shortfall * shortfall * shortfall, keep = 1 - centering;
        Correct(centering * mean, keep);
        newton.Solve<One>(new(Side, keep * Tau, keep, dx, dz), perTau);
        double length = Math.Min(1, StepFraction / Complete(keep * gap, (centering * mean) - (Tau * Kappa) - (dTau * dKappa)));
        Move(length);
        if (length < ShortStep)
        {
            far.BackOff();
        }

        return length;
    }

    /// <summary>
    /// Tapia's indicator: positive for the sides whose slack fell by a larger share than their multiplier in the last step.
    /// Those are the ones that will hold with equality.
    /// </summary>
    [MethodImpl(Jit.Inline)]
    public V Tightening(int k) => (dz.At(k) * zInverse.At(k)) - (ds.At(k) * slackInverse.At(k));

    [MethodImpl(Jit.Hot)]
    private double Gap(Block<V> x, Block<V> z) => Vectors<V>.Dot(sides.Level, z) - Vectors<V>.Dot(scaled.Cost, x);

    [MethodImpl(Jit.Hot)]
    private bool TryFactor()
    {
        Weigh();
        if (Kappa > Tau)
        {
            // On the way to a ray every slack moves by large shares, so none is far.
            far.KeepAll();
        }
        else
        {
            far.Choose(weights, changes: Side, scratch: zPerTau);
        }

        bool factored = newton.TryFactor(X, Z, Tau, weights, far.Cut);
        if (far.Cut > 0 && !(factored && newton.LeastPivot() >= LeastPivotShare * far.Level))
        {
            far.BackOff();
            far.KeepAll();
            Weigh();
            return newton.TryFactor(X, Z, Tau, weights, 0);
        }

        return factored;
    }

    /// <summary>Sets the sides' weights z/s, and leaves in <see cref="Side"/> the changes that <see cref="FarSides{V}.Choose"/> asks for.</summary>
    [MethodImpl(Jit.Hot)]
    private void Weigh()
    {
        Block<V> isPair = sides.IsPair, sign = sides.Sign, slack = Slack, z = Z;
        V one = V.All(1), regularizer = V.All(newton.Regularizer), equality = V.All(1 / newton.Regularizer);
        for (int k = 0; k < isPair.Length; k += V.Count)
        {
            V pair = isPair.At(k), s = slack.At(k), y = z.At(k), inverse = one / (s * y);
            Side.At(k) = (scaled.IsTall ? ds.At(k) * slackInverse.At(k) : dz.At(k) * zInverse.At(k)) - V.All(tauChange);
            slackInverse.At(k) = (y * inverse) & pair;
            zInverse.At(k) = (s * inverse) & pair;
            weights.At(k) = V.Select(pair, y / V.MultiplyAdd(regularizer, y, s), k < sign.Length ? equality * sign.At(k) : default);
        }
    }

    /// <summary>Sets the predictor's right-hand side, which aims every product at zero.</summary>
    [MethodImpl(Jit.Hot)]
    private void Predict()
    {
        Block<V> h = sides.Level, slack = Slack, stretch = far.Stretch;
        V one = V.All(1), tau = V.All(Tau);
        for (int k = 0; k < h.Length; k += V.Count)
        {
            V change = default(V) - (V.Max(stretch.At(k), one) * slack.At(k));
            ds.At(k) = change;
            Side.At(k) = V.MultiplyAdd(tau, h.At(k), slack.At(k) + change);
        }
    }

    /// <summary>
    /// Sets the corrector's right-hand side, which aims every product at the target. The predictor supplies the second-order term,
    /// and for a far side the first-order term that its stretch took away.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void Correct(double target, double keep)
    {
        Block<V> h = sides.Level, slack = Slack, stretch = far.Stretch;
        V aim = V.All(target), share = V.All(keep), tau = V.All(Tau), one = V.All(1);
        for (int k = 0; k < h.Length; k += V.Count)
        {
            V change = (V.MultiplySubtract(ds.At(k), dz.At(k), aim) * zInverse.At(k)) - slack.At(k), excess = stretch.At(k) - one;
            change = V.MultiplyAdd(excess, V.Select(V.Greater(excess, default), change - ds.At(k), slack.At(k) * zInverse.At(k) * dz.At(k)), change);
            ds.At(k) = change;
            Side.At(k) = V.MultiplyAdd(share, V.MultiplyAdd(tau, h.At(k), slack.At(k)), change);
        }
    }

    /// <summary>Finds dτ, adds its part to the direction, and returns the largest share by which a full step lowers anything.</summary>
    [MethodImpl(Jit.Hot)]
    private double Complete(double gap, double product)
    {
        dTau = ((product / Tau) - gap - Gap(dx, dz)) / tauCurvature;
        dKappa = (product - (Kappa * dTau)) / Tau;
        V along = V.All(dTau), least = default;
        Block<V> slack = Slack, stretch = far.Stretch;
        for (int k = 0, end = sides.Level.Length; k < end; k += V.Count)
        {
            V change = V.MultiplyAdd(along, zPerTau.At(k), dz.At(k)), share = change * zInverse.At(k);
            V slackChange = V.MultiplySubtract(slack.At(k) * stretch.At(k), share, ds.At(k));
            dz.At(k) = change;
            ds.At(k) = slackChange;
            least = V.Min(least, V.Min(share, slackChange * slackInverse.At(k)));
        }

        return Math.Max(V.Largest(V.Abs(least)), Math.Max(-dTau / Tau, -dKappa / Kappa));
    }

    [MethodImpl(Jit.Hot)]
    private void Move(double length)
    {
        Vectors<V>.AddScaled(dTau, xPerTau, dx);
        Vectors<V>.AddScaled(length, dx, X);
        newton.Advance(length, length * dTau);
        V step = V.All(length), products = default;
        Block<V> slack = Slack, z = Z;
        for (int k = 0, end = sides.Level.Length; k < end; k += V.Count)
        {
            V s = V.MultiplyAdd(step, ds.At(k), slack.At(k)), y = V.MultiplyAdd(step, dz.At(k), z.At(k));
            slack.At(k) = s;
            z.At(k) = y;
            products += s * y;
        }

        tauChange = dTau / Tau;
        (Tau, Kappa, Products) = (Tau + (length * dTau), Kappa + (length * dKappa), V.Sum(products));
    }
}
