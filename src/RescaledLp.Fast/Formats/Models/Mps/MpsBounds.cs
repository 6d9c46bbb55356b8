namespace RescaledLp.Fast.Formats.Models.Mps;

/// <summary>The BOUNDS section. As in HiGHS, a side of a variable is set by the first line that gives it.</summary>
internal sealed class MpsBounds(TextSource source, ModelDraft draft)
{
    public static bool NeedsValue(string type) => type.ToUpperInvariant() is "LO" or "UP" or "FX" or "LI" or "UI";

    public string? FindFault(MpsFields fields)
    {
        if (!NeedsValue(fields.Type) && fields.Type.ToUpperInvariant() is not ("FR" or "MI" or "PL" or "BV" or "SC" or "SI"))
        {
            return $"{TextSource.Quote(fields.Type)} is not a bound type. The types are LO, UP, FX, FR, MI, PL, BV, LI and UI.";
        }

        // Only a complete line may bring in a new column: otherwise a set's name or a value could be taken for one.
        bool lacksValue = fields.Value == "" && NeedsValue(fields.Type);
        if (draft.FindColumn(fields.Name) is null && (fields.Owner == "" || lacksValue))
        {
            return $"{TextSource.Quote(lacksValue && ModelNumber.TryParse(fields.Name, out _) ? fields.Owner : fields.Name)} is not in COLUMNS.";
        }

        return fields.Value != "" || lacksValue ? MpsFields.NumberFault(fields.Value, fields.Name) : null;
    }

    public void Read(MpsFields fields, string name)
    {
        string type = fields.Type.ToUpperInvariant();
        if (type is "SC" or "SI")
        {
            throw draft.Unsupported(source.LineNumber, type == "SC" ? "semi-continuous variables" : "semi-integer variables");
        }

        var column = draft.DeclaredColumn(name, source.LineNumber);
        column.IsBinary |= type == "BV";
        if (type is "BV" or "LI" or "UI" && column.IntegerLine == 0)
        {
            column.IntegerLine = source.LineNumber;
        }

        double? lower = type is "LO" or "LI" or "FX" ? MpsFields.Number(fields.Value) : type is "MI" or "FR" ? double.NegativeInfinity : null;
        double? upper = type is "UP" or "UI" or "FX" ? MpsFields.Number(fields.Value) : type is "PL" or "FR" ? double.PositiveInfinity : null;
        if ((lower is not null && column.Lower is not null) || (upper is not null && column.Upper is not null))
        {
            source.Warn($"{TextSource.Quote(name)} already has a bound on that side, so this {type} line is ignored.");
            return;
        }

        column.Lower ??= lower;
        column.Upper ??= upper;
        column.LastBoundLine = source.LineNumber;
    }
}
