using System.Runtime.ExceptionServices;

namespace RescaledLp.Fast;

/// <summary>Spreads numbered problems over workers. Each keeps one solver, and replaces it only for a problem that does not fit.</summary>
internal sealed class Batch<TProblem, TSolver, TSolution>(
    Func<int, TProblem> problem,
    Func<TProblem, Capacity> shapeOf,
    Func<Capacity, TSolver> makeSolver,
    Func<TSolver, TProblem, TSolution> solve)
    where TProblem : allows ref struct
    where TSolver : class
{
    private readonly Lock gate = new();
    private long claimed;
    private (int Index, ExceptionDispatchInfo Error)? firstFailure;

    public TSolution[] Run(int count, int? maxWorkers)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentNullException.ThrowIfNull(problem);
        int workers = maxWorkers is int most ? SolverGuard.RequireThreads(most, nameof(maxWorkers)) : Environment.ProcessorCount;
        var solutions = new TSolution[count];
        Parallel.For(0, Math.Min(workers, count), _ => Work(solutions));
        firstFailure?.Error.Throw();
        return solutions;
    }

    private void Work(TSolution[] solutions)
    {
        TSolver? solver = null;
        Capacity capacity = default;
        for (long next; (next = Interlocked.Increment(ref claimed) - 1) < solutions.Length;)
        {
            int index = (int)next;
            bool isFetched = false;
            try
            {
                TProblem current = problem(index);
                isFetched = true;
                Capacity shape = shapeOf(current);
                if (solver is null || !capacity.Holds(shape))
                {
                    capacity = capacity.GrownFor(shape);
                    solver = makeSolver(capacity);
                }

                solutions[index] = solve(solver, current);
            }
            catch (Exception error)
            {
                bool isRefusal = isFetched && error is ArgumentException;
                Fail(index, isRefusal ? new ArgumentException($"Problem {index} of the batch is refused. {error.Message}", error) : error);
                Interlocked.Exchange(ref claimed, solutions.Length);
            }
        }
    }

    /// <summary>Problems are claimed in order and all that are claimed finish, so the lowest failure is the same in every run.</summary>
    private void Fail(int index, Exception error)
    {
        lock (gate)
        {
            if (firstFailure is null || index < firstFailure.Value.Index)
            {
                firstFailure = (index, ExceptionDispatchInfo.Capture(error));
            }
        }
    }
}
