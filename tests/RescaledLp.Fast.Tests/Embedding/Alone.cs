namespace RescaledLp.Fast.Tests.Embedding;

/// <summary>Tests that watch or change the whole process (its meters, its heap, its thread pool) run with no other beside them.</summary>
[CollectionDefinition(nameof(Alone), DisableParallelization = true)]
public sealed class Alone;
