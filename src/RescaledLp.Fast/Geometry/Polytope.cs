using RescaledLp.Fast.Geometry;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Lanes;

namespace RescaledLp.Fast;

/// <summary>Approximate John ellipsoids of polytopes.</summary>
public static class Polytope
{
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

        PolytopeCone cone = new(matrix, lower, isEquality);
        PolytopeRounding? answer = VectorWidth.Bits switch
        {
            512 => Round<Lanes512>(run, cone),
            256 => Round<Lanes256>(run, cone),
            _ => Round<Lanes128>(run, cone),
        };
        return answer ?? new PolytopeRounding(run.Budget.Stop.ToStatus(PolytopeStatus.StepLimit), run.Budget.Steps);
    }

    private static PolytopeRounding? Round<V>(GeometryRun run, PolytopeCone cone)
        where V : unmanaged, ILanes<V>
    {
        if (cone.Contradiction is { } contradiction)
        {
            return new PolytopeRounding(PolytopeStatus.Infeasible, 0) { Certificate = contradiction };
        }

        SignedRows lifted = new(cone.Lifted);
        if (new FaceSearch<V>(run, lifted).Find(lifted) is not { } face)
        {
            return null;
        }

        bool isEmpty = !face.IsApart[^1];
        double[] point = isEmpty ? [] : [.. face.Point[..^1].Select(entry => entry / face.Point[^1])];
        if (!point.All(double.IsFinite))
        {
            return null;
        }

        if (face.Certificate is not [])
        {
            PolytopeStatus status = isEmpty ? PolytopeStatus.Infeasible : PolytopeStatus.Flat;
            return cone.TryCertificate<V>(run, face.Certificate, isEmpty) is { } certificate
                ? new PolytopeRounding(status, run.Budget.Steps) { Certificate = certificate, Center = point }
                : null;
        }

        return FindRay<V>(run, new SignedRows(cone.Normals)) switch
        {
            null => null,
            [] => new JohnEllipsoid<V>(run, cone).Round(point),
            double[] ray => new PolytopeRounding(PolytopeStatus.Unbounded, run.Budget.Steps) { Ray = ray, Center = point },
        };
    }

    /// <summary>A ray, an empty array if none was found, or null if the run stopped. Only the ellipsoid proves that there is none.</summary>
    private static double[]? FindRay<V>(GeometryRun run, SignedRows normals)
        where V : unmanaged, ILanes<V>
    {
        FaceSearch<V> search = new(run, normals);
        return search.FindLine(normals) ?? search.Find(normals)?.Point ?? (run.Budget.Stop == Stop.None ? [] : null);
    }
}
