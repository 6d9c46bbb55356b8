using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Factors;
using RescaledLp.Fast.Kernels.Lanes;

namespace RescaledLp.Fast.Tests.Kernels;

public sealed class NudgedCholeskyTests : KernelFixture
{
    [Fact]
    public void The_shift_is_added_after_scaling_and_the_matrix_is_kept()
    {
        PaddedMatrix<Lanes128> matrix = Pack<Lanes128>(new double[,] { { 1, 2 }, { 2, 1 } }), factor = Matrix<Lanes128>(2, 2);
        Assert.False(NudgedCholesky<Lanes128>.TryShifted(matrix, 3, 1, factor, new Budget()));
        Assert.True(NudgedCholesky<Lanes128>.TryShifted(matrix, 3, 13, factor, new Budget()));
        Assert.Equal((0.25, 1.5, 1.0), (factor[0, 0], factor[0, 1], matrix[0, 0]));
    }

    [Fact]
    public void The_nudge_grows_until_there_is_a_factor_and_no_further_than_the_last()
    {
        // Definite from a nudge of 0.005 on.
        PaddedMatrix<Lanes128> matrix = Pack<Lanes128>(new double[,] { { 1, 1.005 }, { 1.005, 1 } }), factor = Matrix<Lanes128>(2, 2);
        Assert.False(NudgedCholesky<Lanes128>.TryGrowing(matrix, 0, 10, 0.002, factor, new Budget()));
        Assert.True(NudgedCholesky<Lanes128>.TryGrowing(matrix, 0, 10, 1, factor, new Budget()));
        AssertClose(1 / Math.Sqrt(1.01), factor[0, 0], SumError(1, 1));
    }
}
