using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Proofs.Geometry;

namespace RescaledLp.Fast.Geometry.Polytopes;

/// <summary>
/// Turns a proposed <see cref="RelativeInterior"/> into a proven answer. Two methods propose: the face of the lifted cone, which is
/// quick on dense rows, and linear programs, which resolve a body that is far from the origin for its size.
/// </summary>
internal sealed class PolytopeRounder<V>(GeometryRun run, bool withinHull)
    where V : unmanaged, ILanes<V>
{
    /// <summary>As a multiple of the dimension.</summary>
    private const double PromisedRatio = 1.1;

    /// <summary>Empty if none was found, and null until one is looked for.</summary>
    private double[]? ray;

    private Budget Budget => run.Budget;

    /// <summary>The answer, or null if the run stopped or no proof passed.</summary>
    public PolytopeRounding? Round(Polyhedron body)
    {
        PolytopeCone cone = new(body);
        if (cone.Contradiction is { } contradiction)
        {
            return Prove(body, cone, new([], contradiction), isFromCone: true);
        }

        // Equalities come by the thousand in sparse networks, and each is two dense rows of the cone.
        bool coneFirst = !withinHull || !body.IsEquality.Contains(true);
        return Try(body, cone, coneFirst) ?? (Budget.Interrupted() || Budget.Stop != Stop.None ? null : Try(body, cone, !coneFirst));
    }

    /// <summary>Whether every variable has a lower and an upper bound of its own, so that there is no ray.</summary>
    private static bool IsBoxed(MatrixView normals)
    {
        HashSet<(int Column, bool IsLower)> bounds = [];
        for (int i = 0; i < normals.Rows; i++)
        {
            ReadOnlySpan<double> row = normals.Row(i);
            if (row.IndexOfAnyExcept(0) is int column && column == row.LastIndexOfAnyExcept(0))
            {
                bounds.Add((column, row[column] > 0));
            }
        }

        return bounds.Count == 2 * normals.Columns;
    }

    private PolytopeRounding? Try(Polyhedron body, PolytopeCone cone, bool byCone)
    {
        SignedRows lifted = new(cone.Lifted);
        RelativeInterior? interior = !byCone ? new SlackProgram(body).Solve(run)
            : new FaceSearch<V>(run, lifted).Find(lifted) is { } face ? cone.ToInterior(face)
            : null;
        return interior is null ? null : Prove(body, cone, interior, byCone);
    }

    /// <summary>The answer that a proposal leads to, or null if its proof fails.</summary>
    public PolytopeRounding? Prove(Polyhedron body, PolytopeCone cone, RelativeInterior interior, bool isFromCone)
    {
        (double[] point, double[] certificate) = interior;
        if (point is [])
        {
            return PolyhedronProof.IsEmpty(body, certificate, Budget) ? new(PolytopeStatus.Infeasible, Budget.Steps) { Certificate = certificate } : null;
        }

        bool isFlat = body.Tightened(certificate).HasEquality;
        if (isFlat && !withinHull)
        {
            return PolyhedronProof.IsFlat(body, point, certificate, Budget)
                ? new(PolytopeStatus.Flat, Budget.Steps) { Certificate = certificate, Center = point }
                : null;
        }

        return (ray ??= FindRay(cone.Normals)) switch
        {
            null => null,
            [] when isFlat || !isFromCone => RoundInHull(body, interior),
            [] => RoundInPlace(body, cone, point),
            double[] found => PolyhedronProof.IsUnbounded(body, point, found, Budget)
                ? new(PolytopeStatus.Unbounded, Budget.Steps) { Ray = found, Center = point }
                : null,
        };
    }

    /// <summary>A ray, an empty array if none was found, or null if the run stopped. Only the ellipsoid proves that there is none.</summary>
    private double[]? FindRay(MatrixView normals)
    {
        if (IsBoxed(normals))
        {
            return [];
        }

        SignedRows rows = new(normals);
        FaceSearch<V> search = new(run, rows);
        return search.FindLine(rows) ?? search.Find(rows)?.Point ?? (Budget.Stop == Stop.None ? [] : null);
    }

    private PolytopeRounding? RoundInPlace(Polyhedron body, PolytopeCone cone, double[] inside)
    {
        EllipsoidProof<V> proof = NewProof(body, body.Columns);
        foreach ((double[] center, PaddedMatrix<V> frame, Block<V> found) in new JohnEllipsoid<V>(run, cone).Candidates(inside))
        {
            double[] weights = cone.ToCaller(found);
            if (proof.Check(body, center, frame.View, weights, PromisedRatio * body.Columns) is { } ellipsoid)
            {
                return Rounded(center, ellipsoid, weights, []);
            }
        }

        return null;
    }

    /// <summary>The hull may be the whole space. Its origin lies in the body, so that no digits go to the body's distance.</summary>
    private PolytopeRounding? RoundInHull(Polyhedron body, RelativeInterior interior)
    {
        Polyhedron tight = body.Tightened(interior.Certificate);
        AffineHull<V> hull = new(run, tight, interior.Point);
        RowBasis basis = hull.Basis();
        double[] certificate = tight.HasEquality ? interior.Certificate : [];
        if (hull.Dimension == 0)
        {
            InnerEllipsoid point = new(new double[body.Columns, 0], 1);
            return HullProof.Holds(body, certificate, hull.Origin, point.Transform, basis, Budget)
                ? Rounded(hull.Origin, point, new double[body.Rows], certificate)
                : null;
        }

        PolytopeCone restricted = hull.Restrict(tight);
        EllipsoidProof<V> proof = NewProof(body, hull.Dimension);
        foreach (var candidate in new JohnEllipsoid<V>(run, restricted).Candidates(new double[hull.Dimension]))
        {
            (double[] center, PaddedMatrix<V> frame) = hull.ToCaller(tight, candidate.Center, candidate.Frame);
            double[] weights = restricted.ToCaller(candidate.Weights);
            if (proof.Check(tight, center, frame.View, weights, PromisedRatio * hull.Dimension) is { } ellipsoid
                && (!tight.HasEquality || HullProof.Holds(body, certificate, center, ellipsoid.Transform, basis, Budget)))
            {
                return Rounded(center, ellipsoid, weights, certificate);
            }
        }

        return null;
    }

    private EllipsoidProof<V> NewProof(Polyhedron body, int dimension)
    {
        (int m, int n) = (body.Rows, body.Columns);
        Passes<V> passes = new(run.Threads, Budget);
        EllipsoidProof<V> proof = new(passes);
        run.Allocate(workspace =>
        {
            passes.Carve(workspace, m, n, dimension);
            proof.Carve(workspace, m, n, dimension);
        });
        return proof;
    }

    private PolytopeRounding Rounded(double[] center, InnerEllipsoid ellipsoid, double[] weights, double[] certificate) => new(PolytopeStatus.Rounded, Budget.Steps)
    {
        Center = center,
        Transform = ellipsoid.Transform,
        Ratio = ellipsoid.Ratio,
        Weights = weights,
        Certificate = certificate,
    };
}
