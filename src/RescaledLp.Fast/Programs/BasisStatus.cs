namespace RescaledLp.Fast;

/// <summary>The place of a row or a column in a basis. A basis has as many basic entries as the program has rows.</summary>
public enum BasisStatus : byte
{
    /// <summary>Its value follows from the others'. A basic row's dual is zero.</summary>
    Basic,

    /// <summary>Held at its lower side or bound.</summary>
    Lower,

    /// <summary>Held at its upper side or bound.</summary>
    Upper,

    /// <summary>Free, and held at zero.</summary>
    Zero,
}
