using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Metrics;
using RescaledLp.Fast.Programs.Scaled;
using RescaledLp.Fast.Proofs.Programs;

namespace RescaledLp.Fast.Programs.InteriorPoint;

/// <summary>The interior point: follows the self-dual path, and offers its points to the proofs as they become promising.</summary>
internal sealed class PrimalDualMethod<V> : IPairSearch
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

    /// <summary>Steps to go on for once the point is as good as it gets, before the crossover takes over.</summary>
    private const int Patience = 4;

    /// <summary>The gap from which a crossover costs less than further steps.</summary>
    private const double CrossoverGap = 1e-2;

    private readonly Budget budget;
    private readonly GivenProgram<V> given;
    private readonly ScaledProgram<V> scaled;
    private readonly Polish<V> polish;
    private readonly Proposals<V> proposals;
    private readonly Sides<V> sides;
    private readonly FarSides<V> far;
    private readonly NewtonSystem<V> newton;
    private readonly SelfDualPath<V> path;
    private Block<V> scratch;

    public PrimalDualMethod(Passes<V> passes, GivenProgram<V> given, ScaledProgram<V> scaled, DenseMetric<V> gram, Polish<V> polish, Proposals<V> proposals)
    {
        (budget, this.given, this.scaled, this.polish, this.proposals) = (passes.Budget, given, scaled, polish, proposals);
        sides = new Sides<V>(scaled);
        far = new FarSides<V>(given, scaled, sides);
        newton = new NewtonSystem<V>(passes, given, scaled, sides, gram) { Regularizer = 1e-11 };
        path = new SelfDualPath<V>(scaled, sides, far, newton);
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

    public void Allocate()
    {
    }

    [MethodImpl(Jit.Hot)]
    public void Run(MatrixView matrix)
    {
        sides.Load();
        far.Reset();
        path.Reset();
        bool hasCost = Vectors<V>.LargestSize(scaled.Cost) > 0, isRough = proposals.NeedsVertex && !proposals.HasRay;
        for (int step = 0, idle = 0; step < MostSteps && idle < Patience && budget.TryStep(); step++)
        {
            double length = path.Step();
            if (!(length > ShortestStep))
            {
                break;
            }

            double value = Vectors<V>.Dot(scaled.Cost, path.X) / path.Tau;
            double products = path.Products + (path.Tau * path.Kappa), gap = products / (path.Tau * path.Tau) / (1 + Math.Abs(value));
            proposals.Report(value, gap);
            if (path.Tau < RayShare * path.Kappa ? TryRays(matrix) : !isRough && TryOptimum(matrix, hasCost ? gap : 0, length))
            {
                return;
            }

            if ((isRough && gap <= CrossoverGap && path.Tau > path.Kappa) || !(products > LeastProducts))
            {
                break;
            }

            idle += gap <= CheckGap || path.Tau < CheckGap * path.Kappa ? 1 : 0;
        }

        if (budget.Stop == Stop.None && path.Tau >= RayShare * path.Kappa)
        {
            WritePair(polish.Values);
            _ = isRough ? proposals.TryKeep(polish.Values) : proposals.TryOptimum(matrix, polish.Values);
        }
    }

    [MethodImpl(Jit.Hot)]
    private bool TryOptimum(in MatrixView matrix, double gap, double length)
    {
        if (gap > VertexGap)
        {
            return false;
        }

        double spare = GuessFace(polish.Held);
        if (!(spare == 0 || (spare > 0 && gap <= DegenerateGap && length > NearlyFull) || gap <= CheckGap))
        {
            return false;
        }

        WritePair(polish.Values);
        return polish.TryProject(degenerate: spare > 0) && proposals.TryOptimum(matrix, polish.Values, polish.Held);
    }

    [MethodImpl(Jit.Hot)]
    private void WritePair(Block<V> values)
    {
        sides.Gather(path.Z, values);
        Vectors<V>.Scale(1, path.X, given.OnColumns(values));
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
            spare += V.Abs(held.At(k)) - (V.All(k < given.FirstColumn ? 0 : 1) & V.Greater(scaled.Unit.At(k), default));
        }

        return V.Sum(spare);
    }

    /// <summary>Offers each ray as it is, and then projected onto the face that it tends to.</summary>
    [MethodImpl(Jit.Hot)]
    private bool TryRays(in MatrixView matrix)
    {
        Block<V> y = given.OnRows(polish.Values), x = given.OnColumns(polish.Values);
        GuessFace(polish.Held);
        for (int attempt = 0; attempt < 2; attempt++)
        {
            if (Vectors<V>.Dot(sides.Level, path.Z) > 0)
            {
                sides.Gather(path.Z, polish.Values);
                Vectors<V>.Fill(x, 0);
                if ((attempt == 0 || polish.TryProjectRay(y)) && proposals.TryCertificate(matrix, y))
                {
                    return true;
                }
            }

            if (Vectors<V>.Dot(scaled.Cost, path.X) < 0)
            {
                Vectors<V>.Scale(1, path.X, x);
                Vectors<V>.Fill(y, 0);
                if ((attempt == 0 || polish.TryProjectRay(x)) && proposals.TryRay(matrix, x))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
