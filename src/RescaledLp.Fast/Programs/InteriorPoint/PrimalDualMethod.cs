using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Programs.InteriorPoint;

/// <summary>The default method: follows the self-dual path, and offers its points to the proofs as they become promising.</summary>
internal sealed class PrimalDualMethod<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The hardest published models of this size take about 60 steps.</summary>
    private const int MostSteps = 150;

    /// <summary>
    /// The relative gaps from which a guess at the optimal face is tried: if it holds one side a column, as a vertex does, and if it
    /// holds more but the last step was nearly full. From the last gap on, any guess is tried, and then the point itself.
    /// </summary>
    private const double VertexGap = 1, DegenerateGap = 1e-2;

    private const double CheckGap = 1e-7, NearlyFull = 0.9;

    /// <summary>Rays are checked once τ is below this share of κ.</summary>
    private const double RayShare = 1e-3;

    /// <summary>A step this short, or products this small, mean that double precision has no more to give.</summary>
    private const double ShortestStep = 1e-8, LeastProducts = 1e-40;

    /// <summary>Steps to go on for without improving on an answer that would do.</summary>
    private const int Patience = 4;

    private readonly LpParts<V> parts;
    private readonly Sides<V> sides;
    private readonly FarSides<V> far;
    private readonly NewtonSystem<V> newton;
    private readonly SelfDualPath<V> path;
    private Block<V> scratch;

    public PrimalDualMethod(LpParts<V> parts)
    {
        this.parts = parts;
        sides = new Sides<V>(parts.Scaled);
        far = new FarSides<V>(parts.Given, parts.Scaled, sides);
        newton = new NewtonSystem<V>(parts.Passes, parts.Given, parts.Scaled, sides, parts.Gram);
        path = new SelfDualPath<V>(parts.Scaled, sides, far, newton);
    }

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace)
    {
        sides.Carve(workspace);
        far.Carve(workspace);
        newton.Carve(workspace);
        path.Carve(workspace);
        scratch = path.Side;
    }

    /// <summary>Runs until a proof is settled, or no more can be gained with this scaling and regulariser.</summary>
    [MethodImpl(Jit.Hot)]
    public void Run(MatrixView matrix, double regularizer, bool leavesOutFarSides)
    {
        sides.Load();
        newton.Regularizer = regularizer;
        far.Reset(leavesOutFarSides);
        path.Reset();
        bool hasCost = Vectors<V>.LargestSize(parts.Scaled.Cost) > 0;
        for (int step = 0, idle = 0; step < MostSteps && idle < Patience && parts.Budget.TryStep(); step++)
        {
            double length = path.Step();
            if (!(length > ShortestStep))
            {
                return;
            }

            double value = Vectors<V>.Dot(parts.Scaled.Cost, path.X) / path.Tau, best = parts.Optimum.Error;
            double products = path.Products + (path.Tau * path.Kappa), gap = products / (path.Tau * path.Tau) / (1 + Math.Abs(value));
            parts.Report(value, gap);
            if (TryOptimum(matrix, hasCost ? gap : 0, length) || (path.Tau < RayShare * path.Kappa && TryRays(matrix)) || !(products > LeastProducts))
            {
                return;
            }

            idle = best <= OptimumProof<V>.Acceptable && parts.Optimum.Error > best / 2 ? idle + 1 : 0;
        }
    }

    [MethodImpl(Jit.Hot)]
    private bool TryOptimum(MatrixView matrix, double gap, double length)
    {
        Polish<V> polish = parts.Polish;
        if (gap > VertexGap || path.Tau < RayShare * path.Kappa)
        {
            return false;
        }

        double spare = GuessFace(polish.Held);
        if (!(spare == 0 || (spare > 0 && gap <= DegenerateGap && length > NearlyFull) || gap <= CheckGap))
        {
            return false;
        }

        WritePair(polish.Values);
        if (polish.TryProject(degenerate: spare > 0) && parts.Optimum.Try(matrix, polish.Values, polish.Held))
        {
            return true;
        }

        WritePair(polish.Values);

        // A plain pair with more than rounding in it is kept, while the polish gets some more steps to find its face.
        return gap <= CheckGap && parts.Optimum.Try(matrix, polish.Values) && parts.Optimum.Error <= Tidy<V>.Noise;
    }

    [MethodImpl(Jit.Hot)]
    private void WritePair(Block<V> values)
    {
        sides.Gather(path.Z, values);
        Vectors<V>.Scale(1, path.X, parts.Given.OnColumns(values));
        Vectors<V>.Scale(1 / path.Tau, values, values);
    }

    /// <summary>Marks the held sides, and returns how many more there are than columns.</summary>
    [MethodImpl(Jit.Hot)]
    private double GuessFace(Block<V> held)
    {
        for (int k = 0; k < sides.Level.Length; k += V.Count)
        {
            scratch.At(k) = V.Select(sides.IsPair.At(k), path.Tightening(k), V.All(1));
        }

        for (int k = 0; k < held.Length; k += V.Count)
        {
            held.At(k) = sides.Sign.At(k) & V.Greater(scratch.At(k), default);
        }

        int second = held.Length;
        foreach (int item in sides.TwoSided)
        {
            held[item] = scratch[second++] > Math.Max(0, scratch[item]) ? -1 : held[item];
        }

        V spare = default;
        for (int k = 0; k < held.Length; k += V.Count)
        {
            spare += V.Abs(held.At(k)) - (V.All(k < parts.Given.FirstColumn ? 0 : 1) & V.Greater(parts.Scaled.Unit.At(k), default));
        }

        return V.Sum(spare);
    }

    /// <summary>Offers each ray first without the entries that are on their way to zero, since only then can it be decisive.</summary>
    [MethodImpl(Jit.Hot)]
    private bool TryRays(MatrixView matrix)
    {
        RayProofs<V> rays = parts.Rays;
        Block<V> values = parts.Polish.Values, y = parts.Given.OnRows(values), x = parts.Given.OnColumns(values);
        if (Vectors<V>.Dot(sides.Level, path.Z) > 0)
        {
            sides.Gather(path.Z, values);
            if (rays.TryCertificate(matrix, Pruned(y)) == Standing.None)
            {
                rays.TryCertificate(matrix, y);
            }

            if (rays.CertificateStanding == Standing.Decisive)
            {
                return true;
            }
        }

        if (Vectors<V>.Dot(parts.Scaled.Cost, path.X) < 0)
        {
            Vectors<V>.Scale(1, path.X, x);
            if (rays.TryRay(matrix, Pruned(x)) == Standing.None)
            {
                rays.TryRay(matrix, x);
            }

            return rays.RayStanding == Standing.Decisive;
        }

        return false;
    }

    /// <summary>Entries that vanish do so in step with τ/κ, so its square root lies between them and the others.</summary>
    [MethodImpl(Jit.Hot)]
    private Block<V> Pruned(Block<V> values)
    {
        V least = V.All(Math.Sqrt(path.Tau / path.Kappa) * Vectors<V>.LargestSize(values));
        for (int k = 0; k < values.Length; k += V.Count)
        {
            scratch.At(k) = values.At(k) & V.Greater(V.Abs(values.At(k)), least);
        }

        return scratch.Slice(0, values.Length);
    }
}
