namespace RescaledLp.Fast.Formats.Models.Mps;

/// <summary>
/// Cuts data lines into fields. Most files read alike in free and in fixed format. The first line that makes sense in only one
/// of the two settles the format for the rest of the file.
/// </summary>
internal sealed class MpsLayout(TextSource source, ModelDraft draft, Func<MpsSection, MpsFields, string?> findFault)
{
    // Punched cards kept columns 73 to 80 for sequence numbers.
    private const int CardWidth = 72;

    private static readonly Range[] FixedFields = [1..3, 4..12, 14..22, 24..36, 39..47, 49..61];

    private bool isFree;
    private int fixedSinceLine;

    public static string[] Words(ReadOnlySpan<char> line) => line.ToString().Split(default(char[]), StringSplitOptions.RemoveEmptyEntries);

    /// <summary>
    /// Fields that pass the reader's check. A dollar sign or a star opens a comment where a row's name could stand, but names may
    /// begin with one too, so the longest reading that makes sense is taken.
    /// </summary>
    public MpsFields Read(MpsSection section, ReadOnlySpan<char> line, string[] words)
    {
        string? fault = null;
        MpsFields fields;
        if (fixedSinceLine == 0 && (fault = ReadFree(section, words, out fields)) is null)
        {
            isFree = isFree || StrayColumn(line) > 0;
            return fields;
        }

        for (int count = Math.Min(words.Length - 1, FixedFields.Length); count > 1 && fixedSinceLine == 0; count--)
        {
            if (IsComment(words.AsSpan(count)) && ReadFree(section, words[..count], out fields) is null)
            {
                return fields;
            }
        }

        if (isFree)
        {
            throw source.Error(fault!);
        }

        if (ReadFixed(section, line, out fields) is { } fixedFault
            && ReadFixed(section, BeforeComment(line, field: 4), out fields) is not null
            && ReadFixed(section, BeforeComment(line, field: 2), out fields) is not null)
        {
            throw source.Error(fault ?? $"{fixedFault} (Line {fixedSinceLine} shows that the file is in fixed format.)");
        }

        fixedSinceLine = fixedSinceLine > 0 ? fixedSinceLine : source.LineNumber;
        return fields;
    }

    /// <summary>A name and a number are more likely an entry for a misspelt row, which must not be lost in silence.</summary>
    private static bool IsComment(ReadOnlySpan<string> words) =>
        words[0][0] is '$' or '*' && !(words is [{ Length: > 1 }, var value] && ModelNumber.TryParse(value, out _));

    private static ReadOnlySpan<char> BeforeComment(ReadOnlySpan<char> line, int field)
    {
        int start = Math.Min(FixedFields[field].Start.Value, line.Length);
        return Words(line[start..]) is [_, ..] words && IsComment(words) ? line[..start] : line;
    }

    /// <summary>The first column, from 1, that holds a tab or text outside the fixed fields; 0 if there is none.</summary>
    private static int StrayColumn(ReadOnlySpan<char> line)
    {
        line = line[..Math.Min(line.Length, CardWidth)].TrimEnd();
        int field = 0;
        for (int at = 0; at < line.Length; at++)
        {
            field += field < FixedFields.Length && at == FixedFields[field].End.Value ? 1 : 0;
            bool inField = field < FixedFields.Length && at >= FixedFields[field].Start.Value;
            if (line[at] == '\t' || (!inField && !char.IsWhiteSpace(line[at])))
            {
                return at + 1;
            }
        }

        return 0;
    }

    private static string Field(ReadOnlySpan<char> line, int field) =>
        line[Math.Min(FixedFields[field].Start.Value, line.Length)..Math.Min(FixedFields[field].End.Value, line.Length)].Trim().ToString();

    private string? ReadFixed(MpsSection section, ReadOnlySpan<char> line, out MpsFields fields)
    {
        fields = new(Field(line, 0), Field(line, 1), Field(line, 2), Field(line, 3), Field(line, 4), Field(line, 5));
        bool fits = section switch
        {
            MpsSection.Rows => fields is { Owner: not "", Name: "", Value: "", SecondName: "", SecondValue: "" },
            MpsSection.Bounds => fields is { Name: not "", SecondName: "", SecondValue: "" },
            _ => fields is { Type: "", Name: not "" },
        };
        return StrayColumn(line) is > 0 and int column ? $"column {column} holds a tab or text between the fields."
            : fits ? findFault(section, fields) : Expected(section);
    }

    private string? ReadFree(MpsSection section, string[] words, out MpsFields fields)
    {
        MpsFields? found = (section, words) switch
        {
            (MpsSection.Rows, [var type, var row]) => new(type, row),
            (MpsSection.Rows, _) => null,
            (MpsSection.Bounds, [var type, var set, var column, var value]) => new(type, set, column, value),
            (MpsSection.Bounds, [var type, var column, var value]) when LacksSetName(type, column, value) => new(type, "", column, value),
            (MpsSection.Bounds, [var type, var set, var column]) => new(type, set, column),
            (MpsSection.Bounds, [var type, var column]) => new(type, "", column),
            (MpsSection.Bounds, _) => null,
            (_, [var owner, var row, var value]) => new("", owner, row, value),
            (_, [var owner, var row, var value, var second, var secondValue]) => new("", owner, row, value, second, secondValue),
            (not MpsSection.Columns, [var row, var value]) => new("", "", row, value),
            (not MpsSection.Columns, [var row, var value, var second, var secondValue]) => new("", "", row, value, second, secondValue),
            _ => null,
        };
        fields = found.GetValueOrDefault();
        return found is null ? Expected(section) : findFault(section, fields);
    }

    /// <summary>Whether a bound of three words is a type, a column and a value, and not a type, a set and a column.</summary>
    private bool LacksSetName(string type, string second, string third) =>
        draft.FindColumn(second) is not null && (MpsBounds.NeedsValue(type) || draft.FindColumn(third) is null);

    private static string Expected(MpsSection section) => section switch
    {
        MpsSection.Rows => "a line of ROWS should hold a type and a name.",
        MpsSection.Columns => "a line of COLUMNS should hold a column's name, then one or two pairs of a row and a value.",
        MpsSection.Bounds => "a line of BOUNDS should hold a type, the set's name, a column and a value.",
        _ => "a line of RHS or RANGES should hold the set's name, then one or two pairs of a row and a value.",
    };
}
