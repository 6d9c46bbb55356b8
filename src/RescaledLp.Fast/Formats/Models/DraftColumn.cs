namespace RescaledLp.Fast.Formats.Models;

/// <summary>What a file has said so far about a variable.</summary>
internal sealed class DraftColumn(string name, int index)
{
    // NaN stands for null, which saves a fifth of this object in models that have a million of them.
    private double lower = double.NaN, upper = double.NaN;

    public string Name => name;

    public int Index => index;

    public double Cost { get; set; }

    /// <summary>Null until the file gives it.</summary>
    public double? Lower { get => double.IsNaN(lower) ? null : lower; set => lower = value ?? double.NaN; }

    /// <summary>Null until the file gives it.</summary>
    public double? Upper { get => double.IsNaN(upper) ? null : upper; set => upper = value ?? double.NaN; }

    public int LastBoundLine { get; set; }

    /// <summary>The line that declares the variable an integer, or 0.</summary>
    public int IntegerLine { get; set; }

    public bool IsBinary { get; set; }

    /// <summary>Whether it stands between MPS integer markers, which make it binary unless it is given a bound.</summary>
    public bool IsMarked { get; set; }
}
