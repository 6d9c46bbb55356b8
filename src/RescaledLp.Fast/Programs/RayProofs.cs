using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Programs;

/// <summary>How well a Farkas certificate or a ray has held up.</summary>
internal enum Standing
{
    None,

    /// <summary>
    /// Its error is small as equilibrated, and either in the caller's units or beside its own terms. Awkward units could be the cause
    /// of the first, and can put the first out of rounding's reach.
    /// </summary>
    Valid,

    /// <summary>Each error is small in all three ways. No change of units alters its share of the terms that make it up.</summary>
    Decisive,
}

/// <summary>Checks Farkas certificates and improving rays on the caller's own data, and keeps the best of each.</summary>
internal sealed class RayProofs<V>(Passes<V> passes, GivenProgram<V> given, ScaledProgram<V> scaled)
    where V : unmanaged, ILanes<V>
{
    private const double Tolerance = OptimumProof<V>.Aim;

    /// <summary>What a proof gains must be this share of its terms, or rounding could be the cause.</summary>
    private const double LeastGain = 1e-12;

    /// <summary>A certificate's error may be a larger share of a small contradiction than of its own size, by this factor.</summary>
    private const double GainAllowance = 1e3;

    public Block<V> Certificate, Ray;
    private Block<V> items, sizes;

    public Standing CertificateStanding { get; private set; }

    public Standing RayStanding { get; private set; }

    public double CertificateError { get; private set; }

    public double RayError { get; private set; }

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace)
    {
        (Certificate, Ray) = (workspace.Vector<V>(given.Rows), workspace.Vector<V>(given.Columns));
        (items, sizes) = (workspace.Vector<V>(given.Lower.Length), workspace.Vector<V>(given.Lower.Length));
        (CertificateStanding, RayStanding) = (Standing.None, Standing.None);
    }

    /// <summary>Accepts what needs no arithmetic: an empty row that leaves out zero, or with row −1, crossed sides.</summary>
    [MethodImpl(Jit.Hot)]
    public void AcceptContradiction(int row)
    {
        Vectors<V>.Fill(Certificate, 0);
        if (row >= 0)
        {
            Certificate[row] = given.Lower[row] > 0 ? 1 : -1;
        }

        (CertificateStanding, CertificateError) = (Standing.Decisive, 0);
    }

    /// <summary>Accepts an empty column along which the cost falls without end.</summary>
    [MethodImpl(Jit.Hot)]
    public void AcceptEndlessColumn(int column)
    {
        Vectors<V>.Fill(Ray, 0);
        Ray[column] = given.Cost[column] > 0 ? -1 : 1;
        (RayStanding, RayError) = (Standing.Decisive, 0);
    }

    /// <summary>Checks scaled multipliers of the rows: under them, the rows and bounds must add up to 0 ≥ a positive number.</summary>
    [MethodImpl(Jit.Hot)]
    public Standing TryCertificate(MatrixView matrix, Block<V> multipliers)
    {
        Block<V> y = given.OnRows(items);
        V infinity = V.All(double.PositiveInfinity), gain = default, terms = default, stray = default, scaledStray = default, ownStray = default;
        for (int i = 0; i < y.Length; i += V.Count)
        {
            V counts = V.Greater(infinity, V.Abs(Side(multipliers.At(i), i))) & V.Greater(scaled.Unit.At(i), default);
            y.At(i) = (multipliers.At(i) / scaled.Unit.At(i)) & counts;
        }

        if (!TryNormalize(y))
        {
            return Standing.None;
        }

        Vectors<V>.Multiply(y, scaled.Unit, given.OnRows(sizes));
        double scaledSize = Vectors<V>.LargestSize(given.OnRows(sizes));
        passes.BoundedCombine(matrix, y, given.OnColumns(items), given.OnColumns(sizes));
        for (int k = 0; k < items.Length; k += V.Count)
        {
            V multiplier = k < y.Length ? items.At(k) : default(V) - items.At(k), side = Side(multiplier, k), finite = V.Greater(infinity, V.Abs(side));
            gain += multiplier * (side & finite);
            terms += V.Abs(multiplier * (side & finite));
            V loose = V.Select(finite, default, V.Abs(multiplier)), some = V.Greater(loose, default);
            stray = V.Max(stray, (loose / (V.All(1) + sizes.At(k))) & some);
            scaledStray = V.Max(scaledStray, (loose / ((V.All(scaledSize) / scaled.Unit.At(k)) + sizes.At(k))) & some);
            ownStray = V.Max(ownStray, (loose / sizes.At(k)) & some);
        }

        double bound = V.Sum(gain);
        double givenError = V.Largest(stray) / Math.Min(1, GainAllowance * bound);
        double scaledError = V.Largest(scaledStray) / Math.Min(1, GainAllowance * bound / scaledSize);
        (Standing standing, double error) = Judge(bound > LeastGain * V.Sum(terms), givenError, scaledError, V.Largest(ownStray));
        if (standing != Standing.None && standing >= CertificateStanding)
        {
            Vectors<V>.Scale(1, y, Certificate);
            (CertificateStanding, CertificateError) = (standing, error);
        }

        return standing;
    }

    /// <summary>Checks a scaled direction: it must lower the cost, and move no row or column towards a finite side.</summary>
    [MethodImpl(Jit.Hot)]
    public Standing TryRay(MatrixView matrix, Block<V> direction)
    {
        Block<V> ray = given.OnColumns(items), scratch = given.OnColumns(sizes);
        for (int j = 0, k = given.FirstColumn; j < ray.Length; j += V.Count, k += V.Count)
        {
            ray.At(j) = V.Select(Blocked(direction.At(j), k), default, direction.At(j) * scaled.Unit.At(k));
        }

        if (!TryNormalize(ray))
        {
            return Standing.None;
        }

        V terms = default, leaves = default, scaledLeaves = default, ownLeaves = default;
        for (int j = 0; j < ray.Length; j += V.Count)
        {
            terms += V.Abs(given.Cost.At(j) * ray.At(j));
            scratch.At(j) = (ray.At(j) / scaled.Unit.At(given.FirstColumn + j)) & V.Greater(V.Abs(ray.At(j)), default);
        }

        passes.BoundedTimes(matrix, ray, items, sizes);
        for (int i = 0; i < given.FirstColumn; i += V.Count)
        {
            V rate = V.Abs(items.At(i)), leaving = Blocked(items.At(i), i) & V.Greater(rate, default);
            leaves = V.Max(leaves, rate & leaving);
            scaledLeaves = V.Max(scaledLeaves, (rate / scaled.Unit.At(i)) & leaving);
            ownLeaves = V.Max(ownLeaves, (rate / sizes.At(i)) & leaving);
        }

        double fall = -Vectors<V>.Dot(given.Cost, ray), scaledFall = fall / scaled.ObjectiveUnit / Vectors<V>.LargestSize(scaled.Cost);
        double scaledError = V.Largest(scaledLeaves) / Math.Min(Vectors<V>.LargestSize(scratch), scaledFall);
        (Standing standing, double error) = Judge(fall > LeastGain * V.Sum(terms), V.Largest(leaves), scaledError, V.Largest(ownLeaves));
        if (standing != Standing.None && standing >= RayStanding)
        {
            Vectors<V>.Scale(1, ray, Ray);
            (RayStanding, RayError) = (standing, error);
        }

        return standing;
    }

    /// <summary>Scales to a largest size of 1.</summary>
    [MethodImpl(Jit.Hot)]
    private static bool TryNormalize(Block<V> values)
    {
        V largest = V.All(Vectors<V>.LargestSize(values));
        for (int k = 0; k < values.Length; k += V.Count)
        {
            values.At(k) /= largest;
        }

        return values.Length > 0 && Vectors<V>.AllFinite(values);
    }

    [MethodImpl(Jit.Hot)]
    private (Standing Standing, double Error) Judge(bool gains, double givenError, double scaledError, double ownError)
    {
        double error = Math.Max(scaledError, givenError <= Tolerance ? givenError : ownError);
        bool holds = gains && error <= Tolerance && Vectors<V>.AllFinite(sizes) && !passes.Budget.Interrupted();
        return (!holds ? Standing.None : givenError <= Tolerance && ownError <= Tolerance ? Standing.Decisive : Standing.Valid, error);
    }

    /// <summary>The side on which a multiplier presses.</summary>
    [MethodImpl(Jit.Inline)]
    private V Side(V multiplier, int item) => V.Select(V.Greater(multiplier, default), given.Lower.At(item), given.Upper.At(item));

    /// <summary>A mask of the rates that lead towards a finite side.</summary>
    [MethodImpl(Jit.Inline)]
    private V Blocked(V rate, int item) => V.Greater(V.All(double.PositiveInfinity), V.Abs(Side(default(V) - rate, item)));
}
