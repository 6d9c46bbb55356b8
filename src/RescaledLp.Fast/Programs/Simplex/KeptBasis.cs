using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Kernels.Lanes;
using RescaledLp.Fast.Programs.Simplex.Bases;

namespace RescaledLp.Fast.Programs.Simplex;

/// <summary>
/// What a warm start holds: a live basis with its factor, scaling and copy of the matrix, or else the statuses to build one from.
/// The vector width is chosen here, once.
/// </summary>
internal abstract class KeptBasis(Capacity capacity)
{
    private readonly BasisStatus[] rows = new BasisStatus[capacity.Rows], columns = new BasisStatus[capacity.Columns];
    private int rowCount, columnCount;

    protected bool HasStatuses { get; private set; }

    protected Span<BasisStatus> Rows
    {
        [MethodImpl(Jit.Inline)]
        get => rows.AsSpan(0, rowCount);
    }

    protected Span<BasisStatus> Columns
    {
        [MethodImpl(Jit.Inline)]
        get => columns.AsSpan(0, columnCount);
    }

    /// <summary>A dense basis, or a sparse one if the capacity counts entries.</summary>
    public static KeptBasis Create(Capacity capacity) => VectorWidth.Bits switch
    {
        512 => new KeptBasis<Lanes512>(capacity),
        256 => new KeptBasis<Lanes256>(capacity),
        _ => new KeptBasis<Lanes128>(capacity),
    };

    [MethodImpl(Jit.Hot)]
    public void Clear()
    {
        Unload();
        HasStatuses = false;
    }

    [MethodImpl(Jit.Hot)]
    public void Set(ReadOnlySpan<BasisStatus> rowBasis, ReadOnlySpan<BasisStatus> columnBasis)
    {
        Unload();
        Resize(rowBasis.Length, columnBasis.Length);
        rowBasis.CopyTo(Rows);
        columnBasis.CopyTo(Columns);
    }

    /// <summary>The statuses of the last basis that was given or reached, if there is one.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryGet(out ReadOnlySpan<BasisStatus> rowBasis, out ReadOnlySpan<BasisStatus> columnBasis)
    {
        SaveStatuses();
        rowBasis = Rows;
        columnBasis = Columns;
        return HasStatuses;
    }

    [MethodImpl(Jit.Inline)]
    protected void Resize(int rowsInUse, int columnsInUse) => (rowCount, columnCount, HasStatuses) = (rowsInUse, columnsInUse, true);

    /// <summary>Copies the live basis's statuses, if there is one.</summary>
    protected abstract void SaveStatuses();

    protected abstract void Unload();
}

/// <inheritdoc/>
internal sealed class KeptBasis<V> : KeptBasis
    where V : unmanaged, ILanes<V>
{
    public readonly Basis<V> Basis;

    private readonly Workspace workspace = new();

    public KeptBasis(Capacity capacity)
        : base(capacity)
    {
        Basis = capacity.Entries is null ? new DenseBasis<V>() : new SparseBasis<V>(capacity);
        Basis.Carve(workspace, capacity.Rows, capacity.Columns, follows: true);
        workspace.Allocate();
    }

    /// <summary>Brings the basis to this matrix. Returns false if there is none to go on from, and leaves it carved for a cold solve.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryResume(in MatrixView matrix, Budget budget, long maxFactorBytes)
    {
        Basis.LimitFactor(maxFactorBytes);
        if (Basis.IsLoaded && matrix.Rows == Basis.Rows && matrix.Columns == Basis.Columns && Basis.TryFollow(matrix, budget))
        {
            return true;
        }

        SaveStatuses();
        workspace.Rewind();
        Basis.Carve(workspace, matrix.Rows, matrix.Columns, follows: true);
        if (!HasStatuses || !Basis.TryLoad(matrix, budget))
        {
            return false;
        }

        Basis.Assign(Rows, Columns);
        return true;
    }

    [MethodImpl(Jit.Hot)]
    protected override void SaveStatuses()
    {
        if (Basis.IsLoaded)
        {
            Resize(Basis.Rows, Basis.Columns);
            Basis.Export(Rows, Columns);
        }
    }

    [MethodImpl(Jit.Hot)]
    protected override void Unload() => Basis.IsLoaded = false;
}
