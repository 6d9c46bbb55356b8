using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Factors;

namespace RescaledLp.Fast.Cones.Paper;

/// <summary>
/// An iterate on dense working rows. They are the paper's Aᵢ in coordinates where H is the identity, so every norm here is
/// Euclidean and M is the paper's N.
/// </summary>
internal sealed class DenseIterate<V>(Passes<V> passes, ScaledCone<V> cone) : Iterate<V>(passes)
    where V : unmanaged, ILanes<V>
{
    /// <summary>Rows that together weigh less than this change M, whose trace is 1, by less than its rounding.</summary>
    private const double NegligibleMass = 1e-16;

    /// <summary>M = Σλᵢ AᵢAᵢᵀ, both triangles, as of the last <see cref="FormHessian"/>.</summary>
    public PaddedMatrix<V> Hessian;

    public ref readonly PaddedMatrix<V> Rows
    {
        [MethodImpl(Jit.Inline)]
        get => ref cone.Rows;
    }

    [MethodImpl(Jit.Hot)]
    public override void Carve(Workspace workspace, int rows, int columns)
    {
        base.Carve(workspace, rows, columns);
        Hessian = workspace.Matrix<V>(columns, columns);
    }

    [MethodImpl(Jit.Hot)]
    public override void Times(Block<V> x, Block<V> result) => Passes.Times<One>(Rows, x, result);

    [MethodImpl(Jit.Hot)]
    public override void Combine(Block<V> weights, Block<V> result) => Passes.Combine<One>(Rows, weights, result);

    [MethodImpl(Jit.Hot)]
    public override void AddRow(int row, Block<V> target) => Vectors<V>.AddScaled(1, Rows.Row(row), target);

    [MethodImpl(Jit.Hot)]
    public override double Length(Block<V> vector) => Vectors<V>.Norm(vector);

    /// <summary>Brings M up to date with λ. The argument has an entry for each row, and is overwritten.</summary>
    [MethodImpl(Jit.Hot)]
    public void FormHessian(Block<V> significant)
    {
        V least = V.All(NegligibleMass / RowCount);
        for (int i = 0; i < significant.Length; i += V.Count)
        {
            significant.At(i) = Weights.At(i) & V.Greater(Weights.At(i), least);
        }

        Vectors<V>.Fill(Hessian.Entries, 0);
        Passes.AddGram(Rows, significant, Hessian);
        Hessian.Mirror();
    }

    /// <summary>Writes the Cholesky factor of diagonal·I + scale·M, and returns whether there is one.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryFactor(double diagonal, double scale, in PaddedMatrix<V> factor) =>
        !Passes.Budget.Interrupted() && NudgedCholesky<V>.TryShifted(Hessian, scale, diagonal, factor, Passes.Budget);
}
