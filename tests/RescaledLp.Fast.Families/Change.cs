namespace RescaledLp.Fast.Families;

/// <summary>The kinds of number in a linear program.</summary>
public enum Datum
{
    Cost,
    Lower,
    Upper,
    RowLower,
    RowUpper,
    Entry,
}

/// <summary>A new value for one number of a program. An index that the datum lacks is 0.</summary>
public readonly record struct Change(Datum Datum, int Row, int Column, double Value)
{
    public static Change Cost(int column, double value) => new(Datum.Cost, 0, column, value);

    public static Change RowLower(int row, double value) => new(Datum.RowLower, row, 0, value);

    public static Change RowUpper(int row, double value) => new(Datum.RowUpper, row, 0, value);

    public static Change Entry(int row, int column, double value) => new(Datum.Entry, row, column, value);
}
