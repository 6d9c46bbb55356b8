namespace RescaledLp.Fast.Cli;

/// <summary>A request that cannot be carried out, such as flags that conflict or a path that cannot be opened. It ends in exit code 2.</summary>
internal sealed class UsageException(string message, Exception? innerException = null) : Exception(message, innerException);
