using MathNet.Numerics.LinearAlgebra;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Lanes;
using RescaledLp.Fast.Proofs.Cones;

namespace RescaledLp.Fast.Tests.Proofs.Cones;

public sealed class InteriorProofTests : ConeProofFixture
{
    private const int Rows = 19;

    [Theory]
    [InlineData(0)]
    [InlineData(-1e-9)]
    [InlineData(-1)]
    public void One_row_that_is_not_positive_is_refused_wherever_it_stands(double activity)
    {
        for (int place = 0; place < Rows; place++)
        {
            Assert.True(Holds(Among([1, -1, 1e-9], place), [1, 1, 1]));
            Assert.False(Holds(Among([1, -1, activity], place), [1, 1, 1]));
        }
    }

    /// <summary>(1 + 2⁻³⁰)(1 − 2⁻³⁰) rounds up to 1, so both sums come out as their last term, and are really 2⁻⁶⁰ less.</summary>
    [Theory]
    [InlineData(-59, true)]
    [InlineData(-60, false)]
    [InlineData(-61, false)]
    public void A_row_that_only_rounding_makes_positive_is_refused(int lastExponent, bool inside)
    {
        double small = Math.ScaleB(1, -30), last = Math.ScaleB(1, lastExponent);
        Assert.Equal(inside, Holds(Among([1 + small, -1, last], 9), [1 - small, 1, 1]));
        Assert.Equal(inside, Holds(Among([1 + small, last, -1], 9), [1 - small, 1, 1]));
    }

    /// <summary>In units of the least double the products are 0.6, 0.6 and −1.4 or −1.1, which round to 1, 1 and −1.</summary>
    [Theory]
    [InlineData(-1.1, true)]
    [InlineData(-1.4, false)]
    public void A_row_that_only_underflow_makes_positive_is_refused(double last, bool inside) =>
        Assert.Equal(inside, Holds(new[,] { { 0.6, 0.6, last } }, [double.Epsilon, double.Epsilon, double.Epsilon]));

    [Theory]
    [InlineData(-0.9e300, true)]
    [InlineData(-1.1e300, false)]
    public void Products_that_overflow_are_judged_by_their_exact_sign(double second, bool inside) =>
        Assert.Equal(inside, Holds(new[,] { { 2e300, second, second } }, [1e300, 1e300, 1e300]));

    /// <summary>A rounded sum of many terms errs by many roundings: each −2⁻⁵⁴ here is lost against the 1 that it is added to.</summary>
    [Fact]
    public void The_allowance_for_rounding_grows_with_the_columns()
    {
        const int Columns = 4096;
        double[,] matrix = new double[1, Columns];
        for (int j = 8; j < Columns - 8; j += 8)
        {
            matrix[0, j] = -Math.ScaleB(1, -54);
        }

        (matrix[0, 0], matrix[0, Columns - 8]) = (1, -1 + Math.ScaleB(500, -54));
        Assert.False(Holds(matrix, [.. Enumerable.Repeat(1.0, Columns)]));
    }

    [Theory]
    [InlineData(double.PositiveInfinity)]
    [InlineData(double.NaN)]
    public void A_point_that_is_not_finite_is_refused(double entry) => Assert.False(Holds(new double[,] { { 1, 1, 0 } }, [1, entry, 1]));

    [Fact]
    public void An_interrupted_check_passes_nothing() => Assert.False(Holds(Among([1, 1, 1], 0), [1, 1, 1], Cancelled()));

    /// <summary>A row among others that hold clearly.</summary>
    private static double[,] Among(double[] row, int place) => CreateMatrix.Dense(Rows, row.Length, (i, j) => i == place ? row[j] : 1).ToArray();

    private bool Holds(double[,] matrix, double[] x, Budget? budget = null)
    {
        return Agreed(Check<Lanes128>, Check<Lanes256>, Check<Lanes512>);

        bool Check<V>(bool sparse)
            where V : unmanaged, ILanes<V>
        {
            var passes = new Passes<V>(1, budget ?? new());
            var proof = new InteriorProof<V>(passes);
            Workspace workspace = Carve(passes, matrix, memory => proof.Carve(memory, matrix.GetLength(0)));
            bool holds = proof.Holds(View(matrix, sparse), Pack<V>(x));
            GC.KeepAlive(workspace);
            return holds;
        }
    }
}
