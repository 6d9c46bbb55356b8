namespace RescaledLp.Fast.Cli;

/// <summary>Takes a table's data rows, and makes a matrix of them.</summary>
internal interface IRowSink
{
    /// <summary>The short way for a table that has nothing but numbers. False if the line must be split into cells.</summary>
    bool TryAddPlain(ReadOnlySpan<char> text, char separator, int line);

    void Add(Cells cells, int line);

    Table Build(string format, List<string> notes);
}
