using RescaledLp.Fast.Formats;

namespace RescaledLp.Fast.Cli;

/// <summary>Rows of features, each in the positive class or not.</summary>
/// <param name="Features">One row for each data row, in the file's order. All are finite.</param>
/// <param name="IsPositive">One entry a row.</param>
/// <param name="Names">The name of each feature: the header's, or its number in the file.</param>
/// <param name="PositiveClass">The positive label, as the file spells it.</param>
/// <param name="Report">How the file was read, with the size of each class.</param>
internal sealed record LabelledTable(StoredMatrix Features, bool[] IsPositive, string[] Names, string PositiveClass, InputReport Report);
