using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Factors;
using RescaledLp.Fast.Kernels.Grams;
using RescaledLp.Fast.Kernels.Lanes;
using RescaledLp.Fast.Kernels.Products;
using RescaledLp.Fast.Kernels.Scaling;

namespace RescaledLp.Fast.Bench;

/// <summary>The library's kernels at one vector width, each ready to be called again and again on one matrix.</summary>
internal abstract class KernelRig
{
    /// <summary>The operations in one call of <see cref="Saturate"/>.</summary>
    public abstract double SaturationFlops { get; }

    public static KernelRig Create(int bits, double[,] matrix) => bits switch
    {
        512 => new KernelRig<Lanes512>(matrix, registersPerVector: 1),
        256 => new KernelRig<Lanes256>(matrix, registersPerVector: 1),
        _ => new KernelRig<Lanes128>(matrix, registersPerVector: 2),
    };

    /// <summary>Keeps the FMA units as busy as they can be.</summary>
    public abstract void Saturate();

    public abstract void Normalize();

    public abstract void Times();

    public abstract void Combine();

    public abstract void Softmax();

    public abstract void Gram();

    public abstract void Cholesky();

    public abstract void Solve();

    public abstract void Square();
}

internal sealed class KernelRig<V> : KernelRig
    where V : unmanaged, ILanes<V>
{
    private const int Rounds = 10_000;

    private readonly Workspace workspace = new();
    private readonly Budget budget = new();
    private readonly double[,] source;
    private readonly int[] chosen;
    private readonly bool hasSpareRegisters;
    private PaddedMatrix<V> rows, gram, definite, factor;
    private Block<V> ones, byColumn, weights, byRow, panels;

    public KernelRig(double[,] matrix, int registersPerVector)
    {
        (source, chosen, hasSpareRegisters) = (matrix, [.. Enumerable.Range(0, matrix.GetLength(0))], registersPerVector == 1);
        Carve();
        workspace.Allocate();
        Carve();
        ones.Span.Fill(1);
        byColumn.Span.Clear();
        weights.Span.Fill(1.0 / rows.Rows);
        Normalize();
        Gram();
        gram.Entries.Span.CopyTo(definite.Entries);
        definite.Mirror();
        Cholesky();
    }

    public override double SaturationFlops => 2.0 * V.Count * Rounds * (hasSpareRegisters ? 12 : 6);

    /// <summary>Twelve registers of independent sums cover the latency of two FMA units, and fit in sixteen with the operands.</summary>
    [MethodImpl(Jit.Loop)]
    public override void Saturate()
    {
        V a = ones.At(0), b = weights.At(0);
        V s0 = a, s1 = s0 + a, s2 = s1 + a, s3 = s2 + a, s4 = s3 + a, s5 = s4 + a;
        if (hasSpareRegisters)
        {
            V s6 = s5 + a, s7 = s6 + a, s8 = s7 + a, s9 = s8 + a, s10 = s9 + a, s11 = s10 + a;
            for (int round = 0; round < Rounds; round++)
            {
                Advance(a, b, ref s0, ref s1, ref s2);
                Advance(a, b, ref s3, ref s4, ref s5);
                Advance(a, b, ref s6, ref s7, ref s8);
                Advance(a, b, ref s9, ref s10, ref s11);
            }

            s0 += s6 + s7 + s8 + s9 + s10 + s11;
        }
        else
        {
            for (int round = 0; round < Rounds; round++)
            {
                Advance(a, b, ref s0, ref s1, ref s2);
                Advance(a, b, ref s3, ref s4, ref s5);
            }
        }

        byColumn.At(0) = s0 + s1 + s2 + s3 + s4 + s5;
    }

    public override void Normalize() => RowNormalization<V>.Run(source, ones, rows, 0, rows.PaddedRows, byRow, byColumn);

    public override void Times() => MatrixVector<V>.Times<One>(rows, 0, rows.PaddedRows, ones, byRow);

    public override void Combine() => MatrixVector<V>.Combine<One>(rows, 0, rows.PaddedRows, weights, byColumn);

    public override void Softmax() => Softmax<V>.Weights(weights, byRow);

    public override void Gram()
    {
        gram.Entries.Span.Clear();
        Gram<V>.Add(rows, weights, chosen, gram, panels);
    }

    public override void Cholesky()
    {
        definite.Entries.Span.CopyTo(factor.Entries);
        if (!Cholesky<V>.TryFactor(factor, budget))
        {
            throw new InvalidOperationException("The Gram matrix of the benchmark is not positive definite.");
        }
    }

    public override void Solve()
    {
        ones.Span.CopyTo(byColumn);
        Triangular<V>.SolveBoth(factor, byColumn);
    }

    public override void Square() => Squaring<V>.Square(definite, gram, budget);

    [MethodImpl(Jit.Inline)]
    private static void Advance(V a, V b, ref V first, ref V second, ref V third)
    {
        first = V.MultiplyAdd(a, b, first);
        second = V.MultiplyAdd(a, b, second);
        third = V.MultiplyAdd(a, b, third);
    }

    private void Carve()
    {
        (int m, int n) = (source.GetLength(0), source.GetLength(1));
        rows = workspace.Matrix<V>(m, n);
        (gram, definite, factor) = (workspace.Matrix<V>(n, n), workspace.Matrix<V>(n, n), workspace.Matrix<V>(n, n));
        (ones, byColumn) = (workspace.Vector<V>(n), workspace.Vector<V>(n));
        (weights, byRow, panels) = (workspace.Vector<V>(m), workspace.Vector<V>(m), workspace.Vector<V>(Gram<V>.PanelLength(n)));
    }
}
