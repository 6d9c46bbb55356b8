using System.Globalization;
using System.Text;

namespace RescaledLp.Fast.Formats.Models.Mps;

/// <summary>
/// Writes free MPS in ASCII. What the format cannot hold exactly goes in comments, which other programs skip and
/// <see cref="MpsReader"/> follows. The constructor checks the model, so that a refusal leaves no half-written file.
/// </summary>
internal sealed class MpsWriter
{
    public const string EncodedNamesNote = "* RescaledLp: names are percent-encoded";
    public const string ExactSideNote = "* RescaledLp: exact upper side of ";

    // The customary infinity of MPS files. A row without sides is an L row that ends here, since readers drop extra N rows.
    private const double Infinity = 1e30;

    private static readonly UTF8Encoding StrictUtf8 = new(encoderShouldEmitUTF8Identifier: false, throwOnInvalidBytes: true);

    private readonly LinearModel model;
    private readonly bool encodesNames;
    private readonly string[] rowNames;
    private readonly string[] columnNames;
    private readonly string objectiveName;

    public MpsWriter(LinearModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        if (model.Constraints.FirstOrDefault(row => IsRanged(row) && row.Upper - row.Lower is < 0 or >= LinearProgram.Infinite) is { } faulty)
        {
            throw new ArgumentException(
                $"MPS cannot express the sides of '{faulty.Name}': they are crossed, or 1e20 or more apart.", nameof(model));
        }

        this.model = model;
        encodesNames = model.Constraints.Any(row => IsAwkward(row.Name)) || model.Variables.Any(column => IsAwkward(column.Name));
        rowNames = [.. model.Constraints.Select(row => Encode(row.Name))];
        columnNames = [.. model.Variables.Select(column => Encode(column.Name))];
        objectiveName = LinearModel.UnusedName("OBJ", rowNames.ToHashSet().Contains);
    }

    public void Write(Stream stream)
    {
        using var text = new StreamWriter(stream, StrictUtf8, leaveOpen: true) { NewLine = "\n" };
        if (encodesNames)
        {
            text.WriteLine(EncodedNamesNote);
        }

        // Without FREE, Clp reads fixed format.
        text.WriteLine(model.Maximizes ? "NAME model FREE\nOBJSENSE\n    MAX" : "NAME model FREE");
        text.WriteLine($"ROWS\n N {objectiveName}");
        foreach (var row in model.Constraints)
        {
            text.WriteLine($" {TypeOf(row)} {rowNames[row.Index]}");
        }

        WriteColumns(text);
        WriteSides(text);
        WriteBounds(text);
        text.WriteLine("ENDATA");
    }

    private static bool IsRanged(Constraint row) => double.IsFinite(row.Lower) && double.IsFinite(row.Upper) && row.Lower != row.Upper;

    /// <summary>A range counts down from the upper side where that gives the lower side exactly, and else up from the lower.</summary>
    private static char TypeOf(Constraint row) =>
        row.Lower == row.Upper ? 'E'
        : double.IsInfinity(row.Lower) || (IsRanged(row) && row.Upper - (row.Upper - row.Lower) == row.Lower) ? 'L'
        : 'G';

    /// <summary>Blanks would split a name, and these marks would make its line a comment or a marker.</summary>
    private static bool IsAwkward(string name) => name.AsSpan().ContainsAnyExceptInRange('!', '~') || name[0] is '$' or '*' or '\'';

    private static string Number(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    private string Encode(string name)
    {
        try
        {
            _ = StrictUtf8.GetByteCount(name);
        }
        catch (EncoderFallbackException fault)
        {
            throw new ArgumentException($"The name '{name}' holds half of a surrogate pair, which a file cannot.", nameof(name), fault);
        }

        return IsAwkward(name) || (encodesNames && name.Contains('%')) ? Uri.EscapeDataString(name) : name;
    }

    private void WriteColumns(StreamWriter text)
    {
        var entries = model.Constraints
            .SelectMany(row => row.Terms, (row, term) => (Row: rowNames[row.Index], Term: term))
            .ToLookup(entry => entry.Term.Column);
        var costs = model.Objective.Terms.ToDictionary(term => term.Column, term => term.Coefficient);
        text.WriteLine("COLUMNS");
        foreach (var (column, name) in columnNames.Index())
        {
            // Only an entry declares a column, so one that has none gets a cost of zero.
            if (costs.TryGetValue(column, out double cost) || !entries.Contains(column))
            {
                text.WriteLine($" {name} {objectiveName} {Number(cost)}");
            }

            foreach (var (row, term) in entries[column])
            {
                text.WriteLine($" {name} {row} {Number(term.Coefficient)}");
            }
        }
    }

    private void WriteSides(StreamWriter text)
    {
        // Readers that allow a line without the set's name must not find a row of that name.
        string set = LinearModel.UnusedName("SET", rowNames.ToHashSet().Contains);
        text.WriteLine("RHS");
        if (model.Objective.Constant != 0)
        {
            text.WriteLine($" {set} {objectiveName} {Number(-model.Objective.Constant)}");
        }

        foreach (var row in model.Constraints)
        {
            if ((TypeOf(row) == 'L' ? Math.Min(row.Upper, Infinity) : row.Lower) is not 0 and double side)
            {
                text.WriteLine($" {set} {rowNames[row.Index]} {Number(side)}");
            }
        }

        text.WriteLine("RANGES");
        foreach (var row in model.Constraints.Where(IsRanged))
        {
            double width = row.Upper - row.Lower;
            text.WriteLine($" {set} {rowNames[row.Index]} {Number(width)}");
            if (TypeOf(row) == 'G' && row.Lower + width != row.Upper)
            {
                text.WriteLine($"{ExactSideNote}{rowNames[row.Index]} {Number(row.Upper)}");
            }
        }
    }

    private void WriteBounds(StreamWriter text)
    {
        string set = LinearModel.UnusedName("SET", columnNames.ToHashSet().Contains);
        text.WriteLine("BOUNDS");
        foreach (var column in model.Variables)
        {
            string place = $"{set} {columnNames[column.Index]}";
            if (column.Lower == column.Upper)
            {
                text.WriteLine($" FX {place} {Number(column.Lower)}");
                continue;
            }

            // Readers disagree on a negative upper bound that stands alone, so there a lower bound of zero is spelt out.
            if (double.IsInfinity(column.Lower))
            {
                text.WriteLine(double.IsInfinity(column.Upper) ? $" FR {place}" : $" MI {place}");
            }
            else if (column.Lower != 0 || column.Upper < 0)
            {
                text.WriteLine($" LO {place} {Number(column.Lower)}");
            }

            if (double.IsFinite(column.Upper))
            {
                text.WriteLine($" UP {place} {Number(column.Upper)}");
            }
        }
    }
}
