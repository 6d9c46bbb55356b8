using System.Diagnostics.Tracing;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;

namespace RescaledLp.Fast.Tests.Embedding;

/// <summary>Hears from the runtime which of the library's methods it compiles, in a copy of the library that has never run.</summary>
internal sealed class CompilerLog : EventListener
{
    private const EventKeywords JitKeyword = (EventKeywords)0x10;

    /// <summary>Where the runtime's MethodLoadVerbose event keeps the tier among its flags, and the tier of fully optimised code.</summary>
    private const int TierShift = 7, TierMask = 7, OptimizedTier = 2;

    private readonly List<(string Method, bool IsOptimized)> compiled = [];
    private readonly TaskCompletionSource finished = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long? watchedThread;

    /// <summary>Calls a static method in a fresh copy of the tests, and lists what the action that it returns has to compile.</summary>
    public static async Task<List<(string Method, bool IsOptimized)>> WatchAsync(Func<Action> prepare)
    {
        Assembly copy = new FreshContext().LoadFromAssemblyName(typeof(CompilerLog).Assembly.GetName());
        object? CallCopy(Delegate method) => copy.ManifestModule.ResolveMethod(method.Method.MetadataToken)!.Invoke(null, null);
        var watched = (Action)CallCopy(prepare)!;
        using var log = new CompilerLog();
        CallCopy(MarkStart);
        watched();
        CallCopy(MarkEnd);
        await log.finished.Task.WaitAsync(TimeSpan.FromMinutes(1));
        return log.compiled;
    }

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == "Microsoft-Windows-DotNETRuntime")
        {
            EnableEvents(eventSource, EventLevel.Verbose, JitKeyword);
        }
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        if (eventData.EventName?.StartsWith("MethodLoadVerbose", StringComparison.Ordinal) != true || finished.Task.IsCompleted)
        {
            return;
        }

        T Field<T>(string name) => (T)eventData.Payload![eventData.PayloadNames!.IndexOf(name)]!;
        string type = Field<string>("MethodNamespace"), method = Field<string>("MethodName");
        if (method == nameof(MarkStart))
        {
            watchedThread = eventData.OSThreadId;
        }
        else if (method == nameof(MarkEnd))
        {
            finished.SetResult();
        }
        else if (eventData.OSThreadId == watchedThread && type.StartsWith("RescaledLp.Fast.", StringComparison.Ordinal)
            && !type.Contains(".Tests.", StringComparison.Ordinal) && !type.Contains(".Families.", StringComparison.Ordinal))
        {
            string name = $"{type}.{method}".Replace("RescaledLp.Fast.", "").Replace("Kernels.", "");
            compiled.Add((name, ((Field<uint>("MethodFlags") >> TierShift) & TierMask) == OptimizedTier));
        }
    }

    // Events come late but in order, so the compilation of these two brackets the others.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void MarkStart()
    {
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void MarkEnd()
    {
    }

    private sealed class FreshContext : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName assemblyName) => assemblyName.Name!.StartsWith("RescaledLp.", StringComparison.Ordinal)
            ? LoadFromAssemblyPath(Path.Combine(AppContext.BaseDirectory, $"{assemblyName.Name}.dll"))
            : null;
    }
}
