namespace RescaledLp.Fast.Modeling;

/// <summary>One nonzero of a row or of the objective.</summary>
internal readonly record struct Term(int Column, double Coefficient);
