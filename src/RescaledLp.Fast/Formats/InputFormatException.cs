namespace RescaledLp.Fast;

/// <summary>
/// A file is malformed, cut off, too large, or holds something that cannot be solved. The message names the place and the cause.
/// </summary>
public sealed class InputFormatException : FormatException
{
    internal InputFormatException(string sourceName, int line, string cause, Exception? innerException = null)
        : base(line > 0 ? $"{sourceName}, line {line}: {cause}" : $"{sourceName}: {cause}", innerException)
    {
        SourceName = sourceName;
        Line = line;
        Cause = cause;
    }

    /// <summary>The file's path, or the name given to the stream.</summary>
    public string SourceName { get; }

    /// <summary>The line, counted from 1, or 0 where the fault is not on one line.</summary>
    public int Line { get; }

    /// <summary>What is wrong, without the place.</summary>
    public string Cause { get; }
}
