using MathNet.Numerics.LinearAlgebra;
using RescaledLp.Fast.Families;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Lanes;
using RescaledLp.Fast.Proofs.Cones;

namespace RescaledLp.Fast.Tests.Proofs.Cones;

public sealed class GordanProofTests : ConeProofFixture
{
    private const double Tolerance = 1e-9;

    private static readonly double[,] Opposite = { { 3, 4 }, { -3, -4 } };

    /// <summary>The weights 1 and 1 + d leave d/(2 + d) of the terms' size.</summary>
    [Theory]
    [InlineData(0, true)]
    [InlineData(1.99e-9, true)]
    [InlineData(2.01e-9, false)]
    public void The_sum_must_cancel_to_within_the_tolerance(double excess, bool holds) => Assert.Equal(holds, Holds(Opposite, [1, 1 + excess]));

    /// <summary>The scale hides the column that does not cancel, so only the clause on the rows as given can refuse.</summary>
    [Theory]
    [InlineData(0.99e-9, true)]
    [InlineData(1.01e-9, false)]
    public void It_must_cancel_as_given(double left, bool holds) => Assert.Equal(holds, Holds(new[,] { { 1, left }, { -1, left } }, [1, 1], [1, 1e-3]));

    [Theory]
    [InlineData(0.99e3, true)]
    [InlineData(1.01e3, false)]
    public void It_must_cancel_as_equilibrated(double scale, bool holds) =>
        Assert.Equal(holds, Holds(new[,] { { 1, 1e-12 }, { -1, 1e-12 } }, [1, 1], [1, scale]));

    [Fact]
    public void One_negative_weight_is_refused_wherever_it_stands()
    {
        const int Rows = 19;
        double[,] matrix = CreateMatrix.Dense(Rows, 1, (i, _) => i == 0 ? 1.0 : i == 1 ? -1 : 0).ToArray();
        for (int place = 2; place < Rows; place++)
        {
            double[] weights = new double[Rows];
            (weights[0], weights[1], weights[place]) = (1, 1, 1e-300);
            Assert.True(Holds(matrix, weights));
            weights[place] = -1e-300;
            Assert.False(Holds(matrix, weights));
        }

        Assert.False(Holds(new double[,] { { 1 }, { 1 } }, [-1, 1]));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void Weights_that_are_zero_or_not_finite_are_refused(double weight) => Assert.False(Holds(Opposite, [weight, weight]));

    /// <summary>The products 1.2 and −0.8 times the least double round to 1 and −1.</summary>
    [Fact]
    public void A_sum_that_only_underflow_cancels_is_refused() => Assert.False(Holds(new[,] { { 1.2 }, { -0.8 } }, [double.Epsilon, double.Epsilon]));

    /// <summary>Each column's size is finite, and only the length of the sizes overflows, which would make any sum look small.</summary>
    [Fact]
    public void Sizes_that_overflow_excuse_nothing() => Assert.False(Holds(new[,] { { 1e308, 1e308 }, { -0.5e308, -0.5e308 } }, [1, 1]));

    /// <summary>The first product rounds to 1, and the sum to 0.</summary>
    [Fact]
    public void A_tolerance_below_the_rounding_of_the_sum_is_never_met()
    {
        double small = Math.ScaleB(1, -30);
        Assert.False(Holds(new[,] { { 1 + small }, { -1 } }, [1 - small, 1], tolerance: 1e-20));
    }

    [Fact]
    public void An_interrupted_check_passes_nothing() => Assert.False(Holds(Opposite, [1, 1], budget: Cancelled()));

    [Theory]
    [InlineData(31e-9, 1, true)]
    [InlineData(33e-9, 1, false)]
    [InlineData(-33e-9, 1, false)]
    [InlineData(0, 1e-300, false)]
    public void A_column_cancels_alone_within_32_tolerances_and_above_underflow(double sum, double size, bool cancels) =>
        Assert.Equal(cancels, new GordanProof<Lanes128>(new(1, new()), Tolerance).CancelsAlone(sum, size));

    private bool Holds(double[,] matrix, double[] weights, double[]? scale = null, double tolerance = Tolerance, Budget? budget = null)
    {
        return Agreed(Check<Lanes128>, Check<Lanes256>, Check<Lanes512>);

        bool Check<V>(bool sparse)
            where V : unmanaged, ILanes<V>
        {
            int n = matrix.GetLength(1);
            var passes = new Passes<V>(1, budget ?? new());
            var proof = new GordanProof<V>(passes, tolerance);
            Workspace workspace = Carve(passes, matrix, memory => proof.Carve(memory, n));
            Block<V> columnScale = Pack<V>(scale ?? [.. Enumerable.Repeat(1.0, n)]);
            bool holds = proof.Holds(View(matrix, sparse), Pack<V>(weights), columnScale, Vector<V>(n), Vector<V>(n), out double residual);
            Assert.True(!holds || (residual <= tolerance && ExactConeProofs.ProvesEmpty(matrix, weights, residual)));
            GC.KeepAlive(workspace);
            return holds;
        }
    }
}
