using System.Threading.Channels;

namespace RescaledLp.Fast.Service;

/// <summary>A fixed number of solvers, all made at the start. Requests wait in turn for one, without holding a thread.</summary>
internal sealed class SolverPool
{
    private readonly Channel<LpSolver> idle = Channel.CreateUnbounded<LpSolver>();

    public SolverPool(ServiceLimits limits)
    {
        for (int i = 0; i < limits.Solvers; i++)
        {
            Return(new LpSolver(limits.Rows, limits.Columns));
        }
    }

    /// <summary>Gives a solver, or null if none came free in time or the client left.</summary>
    public async ValueTask<LpSolver?> RentAsync(TimeSpan patience, CancellationToken aborted)
    {
        if (idle.Reader.TryRead(out LpSolver? solver))
        {
            return solver;
        }

        using var waiting = CancellationTokenSource.CreateLinkedTokenSource(aborted);
        waiting.CancelAfter(patience);
        try
        {
            return await idle.Reader.ReadAsync(waiting.Token);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    /// <summary>A solver needs no reset, however its last solve ended.</summary>
    public void Return(LpSolver solver) => idle.Writer.TryWrite(solver);
}
