using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Lanes;
using RescaledLp.Fast.Tests.Kernels;

namespace RescaledLp.Fast.Tests.Proofs.Cones;

/// <summary>Runs a test of a proof at each vector width, on a dense and on a sparse view.</summary>
public abstract class ConeProofFixture : KernelFixture
{
    private protected static Budget Cancelled()
    {
        var budget = new Budget();
        budget.Start(new SolveLimits { Cancellation = new CancellationToken(canceled: true) }, 1);
        return budget;
    }

    protected static MatrixView View(double[,] matrix, bool sparse)
    {
        (int m, int n) = (matrix.GetLength(0), matrix.GetLength(1));
        int[] places = [.. Enumerable.Range(0, m * n).Where(k => matrix[k / n, k % n] != 0)];
        int[] starts = [.. Enumerable.Range(0, m + 1).Select(i => places.Count(k => k < i * n))];
        return sparse ? new MatrixView(starts, Array.ConvertAll(places, k => k % n), Array.ConvertAll(places, k => matrix[k / n, k % n]), n) : matrix;
    }

    /// <summary>Returns the verdict that all widths and both views agree on.</summary>
    protected static bool Agreed(Func<bool, bool> narrow, Func<bool, bool> middle, Func<bool, bool> wide)
    {
        Func<bool, bool>[] widths = Lanes256.IsSupported ? [narrow, middle, wide] : [narrow];
        return Assert.Single(widths.SelectMany(check => new[] { check(false), check(true) }).Distinct());
    }

    /// <summary>Gives memory to the passes and to a proof. The caller keeps the workspace alive.</summary>
    private protected static Workspace Carve<V>(Passes<V> passes, double[,] matrix, Action<Workspace> carveProof)
        where V : unmanaged, ILanes<V>
    {
        var workspace = new Workspace();
        void CarveBoth()
        {
            passes.Carve(workspace, matrix.GetLength(0), matrix.GetLength(1), 0);
            carveProof(workspace);
        }

        CarveBoth();
        workspace.Allocate();
        CarveBoth();
        return workspace;
    }
}
