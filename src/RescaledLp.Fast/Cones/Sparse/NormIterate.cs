using System.Runtime.CompilerServices;
using RescaledLp.Fast.Cones.Paper;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Metrics;
using RescaledLp.Fast.Kernels.Sparse;

namespace RescaledLp.Fast.Cones.Sparse;

/// <summary>
/// An initial phase's iterate in the paper's norm view. The rows stay as they are, and so stay sparse: the norm
/// H = I + Σhᵢ AᵢAᵢᵀ is the m numbers h, and a row has unit length by a factor of its own.
/// </summary>
internal sealed class NormIterate<V>(Passes<V> passes, SparseCone<V> cone, AdaptiveMetric<V> metric) : Iterate<V>(passes)
    where V : unmanaged, ILanes<V>
{
    /// <summary>The lemmas take H⁻¹ as exact, so solves go far below any threshold of a phase.</summary>
    private const double Accuracy = 1e-10;

    /// <summary>h, and 1/‖Aᵢ‖ in the norm of H⁻¹.</summary>
    public Block<V> RowWeights, RowScale;

    private Block<V> perRow, perColumn;
    private bool isIdentity;

    [MethodImpl(Jit.Hot)]
    public override void Carve(Workspace workspace, int rows, int columns)
    {
        base.Carve(workspace, rows, columns);
        (RowWeights, RowScale) = (workspace.Vector<V>(rows), workspace.Vector<V>(rows));
        (perRow, perColumn) = (workspace.Vector<V>(rows), workspace.Vector<V>(columns));
    }

    /// <summary>H = I, which needs no solves.</summary>
    [MethodImpl(Jit.Hot)]
    public void ResetNorm()
    {
        Vectors<V>.Fill(RowWeights, 0);
        Vectors<V>.Fill(RowScale, 1);
        isIdentity = true;
    }

    /// <summary>Gives the rows unit length again, at one solve each, once the metric holds a new H.</summary>
    [MethodImpl(Jit.Hot)]
    public void Renormalize()
    {
        isIdentity = false;
        for (int i = 0; i < RowCount && !Passes.Budget.Interrupted(); i++)
        {
            SolveRow(i);
            SparseProducts.Times(cone.Core, i, i + 1, perColumn, perRow);
            RowScale[i] = 1 / Math.Sqrt(perRow[i]);
        }
    }

    [MethodImpl(Jit.Hot)]
    public override void Times(Block<V> x, Block<V> result)
    {
        cone.Times(x, result);
        Vectors<V>.Multiply(result, RowScale, result);
    }

    [MethodImpl(Jit.Hot)]
    public override void Combine(Block<V> weights, Block<V> result)
    {
        Vectors<V>.Multiply(weights, RowScale, perRow);
        cone.Combine(perRow, result);
        Solve(result);
    }

    [MethodImpl(Jit.Hot)]
    public override void AddRow(int row, Block<V> target)
    {
        SolveRow(row);
        Vectors<V>.AddScaled(RowScale[row], perColumn, target);
    }

    [MethodImpl(Jit.Hot)]
    public override double Length(Block<V> vector)
    {
        if (isIdentity)
        {
            return Vectors<V>.Norm(vector);
        }

        cone.Times(vector, perRow);
        Vectors<V>.Multiply(perRow, perRow, perRow);
        return Math.Sqrt(Vectors<V>.Dot(vector, vector) + Vectors<V>.Dot(RowWeights, perRow));
    }

    [MethodImpl(Jit.Inline)]
    private void Solve(Block<V> y)
    {
        if (!isIdentity)
        {
            metric.Solve(y, Accuracy);
        }
    }

    /// <summary>Writes H⁻¹Aᵢ to the column scratch.</summary>
    [MethodImpl(Jit.Hot)]
    private void SolveRow(int row)
    {
        Vectors<V>.Fill(perColumn, 0);
        perRow[row] = 1;
        SparseProducts.AddCombination(cone.Core, row, row + 1, perRow, perColumn);
        Solve(perColumn);
    }
}
