using System.Runtime.CompilerServices;
using RescaledLp.Fast.Kernels;
using RescaledLp.Fast.Proofs.Programs;

namespace RescaledLp.Fast.Programs;

/// <summary>Tells the caller where a solve stands.</summary>
internal sealed class ProgressReport<V>(GivenProgram<V> given, Budget budget, Action<LpProgress>? listener)
    where V : unmanaged, ILanes<V>
{
    public bool IsWanted
    {
        [MethodImpl(Jit.Inline)]
        get => listener is not null;
    }

    /// <summary>The value is that of the minimisation, without its offset.</summary>
    [MethodImpl(Jit.Hot)]
    public void Send(double value, double gap) => listener?.Invoke(new LpProgress { Step = budget.Steps, Objective = given.Sense * (value + given.Offset), Gap = gap });
}
