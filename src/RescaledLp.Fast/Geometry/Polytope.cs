using RescaledLp.Fast.Geometry;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Lanes;
using RescaledLp.Fast.Proofs.Geometry;

namespace RescaledLp.Fast;

/// <summary>Approximate John ellipsoids of polytopes.</summary>
public static class Polytope
{
    /// <summary>As a multiple of the dimension.</summary>
    private const double PromisedRatio = 1.1;

    /// <summary>Finds an ellipsoid inside Ax ≥ b that covers it when grown by at most 1.1·n, or proves that there is none.</summary>
    /// <param name="matrix">A, one row a constraint.</param>
    /// <param name="lower">b, one entry a row.</param>
    /// <param name="equalities">The rows, counted from 0, that must hold with equality.</param>
    /// <param name="options">How to solve.</param>
    /// <param name="limits">When to give up.</param>
    /// <exception cref="ArgumentException">There are no columns, a length or an index does not fit, or an entry is NaN or infinite.</exception>
    public static PolytopeRounding Round(
        MatrixView matrix, ReadOnlySpan<double> lower, ReadOnlySpan<int> equalities = default,
        GeometryOptions? options = null, SolveLimits limits = default)
    {
        GeometryRun run = new(options, limits);
        SolverGuard.RequireLength(lower.Length, matrix.Rows, nameof(lower));
        GeometryRun.RequireFinite(matrix, nameof(matrix));
        GeometryRun.RequireFinite(new MatrixView(lower, lower.Length, 1), nameof(lower));
        if (matrix.Columns == 0)
        {
            throw new ArgumentException("A polytope needs at least one column.", nameof(matrix));
        }

        bool[] isEquality = new bool[matrix.Rows];
        foreach (int row in equalities)
        {
            ArgumentOutOfRangeException.ThrowIfNegative(row, nameof(equalities));
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(row, matrix.Rows, nameof(equalities));
            isEquality[row] = true;
        }

        Polyhedron body = new(matrix, lower, isEquality);
        PolytopeRounding? answer = VectorWidth.Bits switch
        {
            512 => Round<Lanes512>(run, body),
            256 => Round<Lanes256>(run, body),
            _ => Round<Lanes128>(run, body),
        };
        return answer ?? new PolytopeRounding(run.Budget.Stop.ToStatus(PolytopeStatus.StepLimit), run.Budget.Steps);
    }

    private static PolytopeRounding? Round<V>(GeometryRun run, Polyhedron body)
        where V : unmanaged, ILanes<V>
    {
        PolytopeCone cone = new(body);
        if (cone.Contradiction is { } contradiction)
        {
            return ProveEmpty(run, body, contradiction);
        }

        SignedRows lifted = new(cone.Lifted);
        if (new FaceSearch<V>(run, lifted).Find(lifted) is not { } face)
        {
            return null;
        }

        if (!face.IsStrict[^1])
        {
            return ProveEmpty(run, body, cone.NetCertificate(face.Certificate, isEmpty: true));
        }

        double[] point = [.. face.Point[..^1].Select(entry => entry / face.Point[^1])];
        if (face.Certificate is not [])
        {
            return ProveFlat(run, body, point, cone.NetCertificate(face.Certificate, isEmpty: false));
        }

        return FindRay<V>(run, new SignedRows(cone.Normals)) switch
        {
            null => null,
            [] => ProveEllipsoid<V>(run, body, cone, point),
            double[] ray => ProveUnbounded(run, body, point, ray),
        };
    }

    private static PolytopeRounding? ProveEmpty(GeometryRun run, Polyhedron body, double[] certificate) =>
        PolyhedronProof.IsEmpty(body, certificate, run.Budget)
            ? new PolytopeRounding(PolytopeStatus.Infeasible, run.Budget.Steps) { Certificate = certificate }
            : null;

    private static PolytopeRounding? ProveFlat(GeometryRun run, Polyhedron body, double[] point, double[] certificate) =>
        PolyhedronProof.IsFlat(body, point, certificate, run.Budget)
            ? new PolytopeRounding(PolytopeStatus.Flat, run.Budget.Steps) { Certificate = certificate, Center = point }
            : null;

    private static PolytopeRounding? ProveUnbounded(GeometryRun run, Polyhedron body, double[] point, double[] ray) =>
        PolyhedronProof.IsUnbounded(body, point, ray, run.Budget)
            ? new PolytopeRounding(PolytopeStatus.Unbounded, run.Budget.Steps) { Ray = ray, Center = point }
            : null;

    private static PolytopeRounding? ProveEllipsoid<V>(GeometryRun run, Polyhedron body, PolytopeCone cone, double[] inside)
        where V : unmanaged, ILanes<V>
    {
        (int m, int n) = (body.Rows, body.Columns);
        Passes<V> passes = new(run.Threads, run.Budget);
        EllipsoidProof<V> proof = new(passes);
        run.Allocate(workspace =>
        {
            passes.Carve(workspace, m, n, n);
            proof.Carve(workspace, m, n, n);
        });
        foreach ((double[] center, PaddedMatrix<V> frame, Block<V> found) in new JohnEllipsoid<V>(run, cone).Candidates(inside))
        {
            double[] weights = cone.ToCaller(found);
            if (proof.Check(body.Matrix, body.Lower, center, frame.View, weights, PromisedRatio * n) is (double[,] transform, double ratio))
            {
                return new(PolytopeStatus.Rounded, run.Budget.Steps) { Center = center, Transform = transform, Ratio = ratio, Weights = weights };
            }
        }

        return null;
    }

    /// <summary>A ray, an empty array if none was found, or null if the run stopped. Only the ellipsoid proves that there is none.</summary>
    private static double[]? FindRay<V>(GeometryRun run, SignedRows normals)
        where V : unmanaged, ILanes<V>
    {
        FaceSearch<V> search = new(run, normals);
        return search.FindLine(normals) ?? search.Find(normals)?.Point ?? (run.Budget.Stop == Stop.None ? [] : null);
    }
}
