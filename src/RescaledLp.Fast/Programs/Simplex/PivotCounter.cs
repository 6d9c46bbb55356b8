using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;

namespace RescaledLp.Fast.Programs.Simplex;

/// <summary>How a run of pivots ended. None of it is proven.</summary>
internal enum Outcome
{
    Optimal,
    Infeasible,
    Unbounded,

    /// <summary>The budget ran out, or the pivots got nowhere.</summary>
    GaveUp,
}

/// <summary>Counts pivots against the budget: each round of up to min(rows, columns) of them is one step.</summary>
internal sealed class PivotCounter<V>(Tableau<V> tableau, Budget budget, ProgressReport<V> progress)
    where V : unmanaged, ILanes<V>
{
    private const int PivotsBetweenCalls = 16;

    private int leftInRound;
    private long allowed;

    /// <summary>The pivots of the whole solve.</summary>
    public int Pivots;

    /// <summary>Is asked after every few pivots whether they should go on.</summary>
    public Func<bool>? Referee;

    /// <summary>Whether the referee has ended this run.</summary>
    public bool IsCalledOff;

    /// <summary>Begins a round, even if it will need no pivot.</summary>
    [MethodImpl(Jit.Hot)]
    public bool TryBegin()
    {
        leftInRound = Math.Max(1, Math.Min(tableau.Basis.Rows, tableau.Basis.Columns));
        return budget.TryStep();
    }

    /// <summary>Allows so many more pivots, after which the method is taken to be cycling.</summary>
    [MethodImpl(Jit.Inline)]
    public void Allow(long pivots) => allowed = pivots;

    [MethodImpl(Jit.Inline)]
    public bool TryPivot()
    {
        if (allowed-- <= 0 || !(leftInRound > 0 ? !budget.Interrupted() : TryNextRound()))
        {
            return false;
        }

        (leftInRound, Pivots) = (leftInRound - 1, Pivots + 1);
        return Referee is null || Pivots % PivotsBetweenCalls != 0 || !(IsCalledOff = !Referee());
    }

    [MethodImpl(Jit.Hot)]
    public void Report(double gap)
    {
        if (progress.IsWanted)
        {
            progress.Send(tableau.Objective(), gap);
        }
    }

    [MethodImpl(Jit.Hot)]
    private bool TryNextRound()
    {
        Report(double.PositiveInfinity);
        return TryBegin();
    }
}
