using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Factors;

namespace RescaledLp.Fast.Cones.Paper;

/// <summary>
/// Where an initial phase stands. The working rows are the paper's Aᵢ in coordinates where H is the identity,
/// so every norm here is Euclidean and M is the paper's N.
/// </summary>
internal sealed class Iterate<V>(Passes<V> passes, ScaledCone<V> cone)
    where V : unmanaged, ILanes<V>
{
    /// <summary>x, Ax, λ and y = λA.</summary>
    public Block<V> Point, Slack, Weights, Gradient;

    /// <summary>M = Σλᵢ AᵢAᵢᵀ, both triangles, as of the last <see cref="FormHessian"/>.</summary>
    public PaddedMatrix<V> Hessian;

    public Passes<V> Passes => passes;

    public ref readonly PaddedMatrix<V> Rows
    {
        [MethodImpl(Jit.Inline)]
        get => ref cone.Rows;
    }

    /// <summary>‖y‖.</summary>
    public double GradientNorm { get; private set; }

    /// <summary>log Φ, as of the last <see cref="Weigh"/>.</summary>
    public double LogPotential { get; private set; }

    [MethodImpl(Jit.Hot)]
    public void Carve(Workspace workspace, int rows, int columns)
    {
        Point = workspace.Vector<V>(columns);
        Gradient = workspace.Vector<V>(columns);
        Slack = workspace.Vector<V>(rows);
        Weights = workspace.Vector<V>(rows);
        Hessian = workspace.Matrix<V>(columns, columns);
    }

    /// <summary>Goes to x = 0, where the weights are equal.</summary>
    [MethodImpl(Jit.Hot)]
    public void Restart()
    {
        Vectors<V>.Fill(Point, 0);
        Vectors<V>.Fill(Slack, 0);
        ExcludePadding();
        Weigh();
    }

    /// <summary>Brings Ax up to date with x.</summary>
    [MethodImpl(Jit.Hot)]
    public void MeasureSlack()
    {
        passes.Times<One>(Rows, Point, Slack);
        ExcludePadding();
    }

    /// <summary>Brings ‖y‖ up to date with y.</summary>
    [MethodImpl(Jit.Inline)]
    public void MeasureGradient() => GradientNorm = Vectors<V>.Norm(Gradient);

    /// <summary>x += length·p, given p and Ap, with the weights of the potential there.</summary>
    [MethodImpl(Jit.Hot)]
    public void Move(Block<V> direction, Block<V> rate, double length)
    {
        Vectors<V>.AddScaled(length, direction, Point);
        Vectors<V>.AddScaled(length, rate, Slack);
        Weigh();
    }

    [MethodImpl(Jit.Hot)]
    public void FormHessian()
    {
        Vectors<V>.Fill(Hessian.Entries, 0);
        passes.AddGram(Rows, Weights, Hessian);
        Hessian.Mirror();
    }

    /// <summary>Writes the Cholesky factor of diagonal·I + scale·M, and returns whether there is one.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryFactor(double diagonal, double scale, in PaddedMatrix<V> factor) =>
        !passes.Budget.Interrupted() && NudgedCholesky<V>.TryShifted(Hessian, scale, diagonal, factor, passes.Budget);

    [MethodImpl(Jit.Hot)]
    public double LeastSlack()
    {
        V least = V.All(double.MaxValue);
        for (int i = 0; i < Slack.Length; i += V.Count)
        {
            least = V.Min(least, Slack.At(i));
        }

        return -V.Largest(default(V) - least);
    }

    [MethodImpl(Jit.Hot)]
    private void Weigh()
    {
        LogPotential = Softmax<V>.Weights(Slack, Weights);
        passes.Combine<One>(Rows, Weights, Gradient);
        MeasureGradient();
    }

    [MethodImpl(Jit.Inline)]
    private void ExcludePadding()
    {
        for (int i = Rows.Rows; i < Slack.Length; i++)
        {
            Slack[i] = Softmax<V>.Absent;
        }
    }
}
