namespace RescaledLp.Fast.Formats.Models.Lp;

internal enum LpTokenKind
{
    Name,

    /// <summary>A name and its colon.</summary>
    Label,
    Number,

    /// <summary>Plus or minus, with a value of 1 or -1.</summary>
    Sign,
    Times,
    AtMost,
    AtLeast,
    Equal,

    /// <summary>The sign of something that a linear program cannot hold. The text names it, in the plural.</summary>
    Unsupported,

    // From here on, a token ends a section.
    Minimize,
    Maximize,
    Constraints,
    Bounds,
    Integers,
    Binaries,

    /// <summary>Opens a section that must stay empty. The text names what it holds, in the plural.</summary>
    UnsupportedSection,
    End,
    EndOfFile,
}

/// <summary>A word, a number or a sign of a CPLEX LP file.</summary>
internal readonly record struct LpToken(LpTokenKind Kind, string Text, int Line, double Value = 0)
{
    public bool IsComparison => Kind is LpTokenKind.AtMost or LpTokenKind.AtLeast or LpTokenKind.Equal;

    public bool EndsSection => Kind >= LpTokenKind.Minimize;
}
