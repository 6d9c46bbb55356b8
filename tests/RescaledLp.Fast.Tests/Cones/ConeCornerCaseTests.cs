using RescaledLp.Fast.Families;

namespace RescaledLp.Fast.Tests.Cones;

public class ConeCornerCaseTests
{
    private const double Largest = double.MaxValue, Least = double.Epsilon;

    private static readonly Dictionary<string, double[,]> FeasibleCones = new()
    {
        ["no rows"] = new double[0, 3],
        ["no rows and no columns"] = new double[0, 0],
        ["one entry"] = new[,] { { -2.0 } },
        ["one column of one sign"] = new[,] { { 3 }, { 1e-200 }, { 1e200 } },
        ["one long row"] = new double[,] { { 1, -2, 3, -4, 5, -6, 7, -8, 9, -10, 11 } },
        ["zero columns"] = new double[,] { { 0, 1, 0, -1 }, { 0, -1, 0, 2 } },
        ["one row repeated"] = new double[,] { { 1, 2 }, { 1, 2 }, { 1, 2 }, { 1, 2 }, { 1, 2 } },
        ["a sliver"] = new[,] { { 1, -1 }, { -1, 1 + 1e-10 } },
        ["huge and tiny rows"] = new[,] { { 1e300, -1e300 }, { 1e-300, 2e-300 } },
        ["huge and tiny columns"] = new[,] { { 1e300, -1e-300 }, { -1e300, 2e-300 } },
        ["huge and tiny entries in one row"] = new[,] { { 1e300, 1e-300 }, { 1e-300, -1e300 } },
        ["opened only by a tiny column"] = new[,] { { 1, 1e-300 }, { -1, 1e-300 } },
        ["the largest doubles"] = new[,] { { Largest, Largest }, { -Largest, Largest } },
        ["subnormal rows"] = new[,] { { Least, -Least }, { -Least, 2 * Least } },
    };

    private static readonly Dictionary<string, double[,]> EmptyCones = new()
    {
        ["no columns"] = new double[2, 0],
        ["all zeros"] = new double[3, 2],
        ["a zero row"] = new double[,] { { 1, 0 }, { 0, 0 }, { 0, 1 } },
        ["a row of negative zeros"] = new[,] { { 1, 1 }, { -0.0, -0.0 } },
        ["one column of both signs"] = new double[,] { { 1 }, { -3 } },
        ["opposite rows, fewer than columns"] = new double[,] { { 1, 2, 3, 4, 5 }, { -2, -4, -6, -8, -10 } },
        ["opposite rows beside a zero column"] = new double[,] { { 1, 0 }, { -1, 0 } },
        ["a half-plane's edge"] = new double[,] { { 1, 0 }, { -1, 0 }, { 0, 1 } },
        ["three rows around the origin"] = new double[,] { { 1, 0 }, { -1, 1 }, { -1, -1 } },
        ["a huge row against a tiny one"] = new[,] { { 1e300, 1e300 }, { -1e-300, -1e-300 } },
        ["huge and tiny columns"] = new[,] { { 1e300, 0 }, { -1e300, 1e-300 }, { -1e300, -1e-300 } },
        ["the largest doubles"] = new[,] { { Largest, Largest }, { -Largest, -Largest } },
        ["subnormal rows"] = new[,] { { Least, 2 * Least }, { -2 * Least, -4 * Least } },
    };

    public static TheoryData<string> FeasibleNames => [.. FeasibleCones.Keys];

    public static TheoryData<string> EmptyNames => [.. EmptyCones.Keys];

    [Theory]
    [MemberData(nameof(FeasibleNames))]
    public void A_point_is_found(string cone) => ConeAssert.Solves(FeasibleCones[cone], feasible: true);

    [Theory]
    [MemberData(nameof(EmptyNames))]
    public void A_certificate_is_found(string cone) => ConeAssert.Solves(EmptyCones[cone], feasible: false);

    [Theory]
    [InlineData(2, 3)]
    [InlineData(20, 90)]
    [InlineData(33, 34)]
    public void Fewer_rows_than_columns_are_solved(int m, int n) => ConeAssert.Solves(ConeFamilies.Make("separable", m, n, 1), feasible: true);

    [Theory]
    [InlineData("needle")]
    [InlineData("flat")]
    public void The_gaps_between_strided_rows_are_never_read(string family)
    {
        const int M = 45, N = 5, Stride = 7;
        double[,] cone = ConeFamilies.Make(family, M, N, 1);
        double[] values = [.. Enumerable.Range(0, ((M - 1) * Stride) + N).Select(k => k % Stride < N ? cone[k / Stride, k % Stride] : double.NaN)];
        ConeSolution strided = ConeAssert.Solves(new MatrixView(values, M, N, Stride), ConeFamilies.IsFeasible(family));
        ConeSolution packed = Cone.Solve(cone);
        Assert.Equal(packed.X, strided.X);
        Assert.Equal(packed.Certificate, strided.Certificate);
    }

    [Fact]
    public void The_matrix_is_left_as_it_was()
    {
        double[,] cone = ConeFamilies.Make("skewed", 64, 8, 1);
        Cone.Solve(cone);
        Assert.Equal(ConeFamilies.Make("skewed", 64, 8, 1), cone);
    }
}
