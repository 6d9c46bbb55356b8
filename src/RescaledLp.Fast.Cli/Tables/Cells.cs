using System.Runtime.CompilerServices;
using RescaledLp.Fast.Formats;

namespace RescaledLp.Fast.Cli;

/// <summary>
/// The cells of one line, trimmed and without their quotes. It is reused from line to line.
/// A quote counts only around a whole cell, so that one inside text, as in 5" disk, cannot swallow cells or rows.
/// </summary>
/// <param name="separator">A space stands for any run of spaces and tabs.</param>
internal sealed class Cells(char separator)
{
    // Enough to show that a line is too wide, even with a label.
    private const int MaxCount = MatrixLimits.MaxColumns + 2;

    private readonly List<(int Start, int Length)> places = [];
    private char[] text = [];
    private int length;

    public int Count => places.Count;

    /// <summary>The count without the empty cells that trailing separators make.</summary>
    public int Width { get; private set; }

    /// <summary>A cell, counted from 0. Those past the end are empty.</summary>
    public ReadOnlySpan<char> this[int column] => column < places.Count ? text.AsSpan(places[column].Start, places[column].Length) : default;

    [MethodImpl(Jit.Hot)]
    public Cells Split(ReadOnlySpan<char> line)
    {
        if (text.Length < line.Length)
        {
            text = new char[line.Length + (line.Length / 4)];
        }

        line.CopyTo(text);
        (length, Width) = (line.Length, 0);
        places.Clear();
        for (int start = SkipBlanks(0); start < length || (start == length && separator != ' ');)
        {
            if (places.Count == MaxCount)
            {
                Width = MaxCount;
                break;
            }

            int closing = start < length && text[start] is '"' or '\'' ? ClosingQuote(start) : -1;
            int end = NextSeparator(closing < 0 ? start : closing);
            Add(closing < 0 ? start : start + 1, closing < 0 ? end : Unescape(start, closing));
            start = SkipBlanks(end + 1);
        }

        return this;
    }

    [MethodImpl(Jit.Inline)]
    private void Add(int start, int end)
    {
        while (start < end && char.IsWhiteSpace(text[start]))
        {
            start++;
        }

        while (start < end && char.IsWhiteSpace(text[end - 1]))
        {
            end--;
        }

        places.Add((start, end - start));
        Width = end > start ? places.Count : Width;
    }

    [MethodImpl(Jit.Inline)]
    private int SkipBlanks(int position)
    {
        while (position < length && (text[position] == ' ' || (text[position] == '\t' && separator != '\t')))
        {
            position++;
        }

        return position;
    }

    [MethodImpl(Jit.Inline)]
    private int NextSeparator(int position)
    {
        ReadOnlySpan<char> rest = text.AsSpan(position, length - position);
        int offset = separator == ' ' ? rest.IndexOfAny(' ', '\t') : rest.IndexOf(separator);
        return offset < 0 ? length : position + offset;
    }

    /// <summary>The quote that ends the cell, or -1 if the opening one is plain text.</summary>
    private int ClosingQuote(int opening)
    {
        for (int i = opening + 1; i < length; i++)
        {
            if (text[i] != text[opening])
            {
                continue;
            }

            int next = SkipBlanks(i + 1);
            if (next == length || (separator == ' ' ? next > i + 1 : text[next] == separator))
            {
                return i;
            }

            // Only a doubled quote, or one after a backslash, may stand inside.
            if (text[i - 1] != '\\' && text[++i] != text[opening])
            {
                break;
            }
        }

        return -1;
    }

    /// <summary>Closes up escaped quotes in place, and gives the cell's new end.</summary>
    private int Unescape(int opening, int closing)
    {
        int end = opening + 1;
        for (int i = opening + 1; i < closing; i++)
        {
            bool escapes = i + 1 < closing && text[i + 1] == text[opening] && (text[i] == text[opening] || text[i] == '\\');
            text[end++] = text[escapes ? ++i : i];
        }

        return end;
    }
}
