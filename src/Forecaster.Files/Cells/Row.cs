using System.Runtime.CompilerServices;

namespace Forecaster.Files.Cells;

/// <summary>
/// One row of trimmed cells. A reader fills the same row again and again, so that millions of rows allocate nothing:
/// keep a <see cref="Copy"/>, never the row itself.
/// </summary>
internal sealed class Row
{
    private char[] text = [];
    private (int Start, int Length, bool IsNumber)[] cells = [];
    private int used;

    /// <summary>The line of a text file on which the row starts, or the row of a sheet, from 1.</summary>
    public int Line { get; set; }

    /// <summary>Where it is a line of text as it stands in its file: the lines that it came from.</summary>
    public TextLines? Source { get; set; }

    public int Count { get; private set; }

    /// <summary>How many cells are not empty.</summary>
    public int Filled { get; private set; }

    /// <summary>The number of columns up to the last cell that is not empty.</summary>
    public int Width { get; private set; }

    /// <summary>Empty for a column that the row does not have.</summary>
    public ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (uint)column < (uint)Count ? text.AsSpan(cells[column].Start, cells[column].Length) : [];
    }

    public string Text(int column) => this[column].ToString();

    /// <summary>The cells that are not empty.</summary>
    public IEnumerable<string> Texts() => Enumerable.Range(0, Width).Select(Text).Where(cell => cell.Length > 0);

    /// <summary>Whether the file holds the cell as a number. Its text then has a decimal point, whatever the style of the rest.</summary>
    public bool IsNumber(int column) => (uint)column < (uint)Count && cells[column].IsNumber;

    public void Start(int line) => (Line, Count, Filled, Width, used) = (line, 0, 0, 0, 0);

    public void Add(ReadOnlySpan<char> cell, bool isNumber = false)
    {
        if (Count == cells.Length)
        {
            Array.Resize(ref cells, (2 * Count) + 8);
        }

        if (used + cell.Length > text.Length)
        {
            Array.Resize(ref text, 2 * (used + cell.Length));
        }

        cell.CopyTo(text.AsSpan(used));
        Cut(used, cell.Length, isNumber);
        used += cell.Length;
    }

    /// <summary>Adds another row's cells from one column up to, but not with, another.</summary>
    public void Add(Row other, int start, int end)
    {
        for (var column = start; column < end; column++)
        {
            Add(other[column], other.IsNumber(column));
        }
    }

    /// <summary>Starts a row with the whole text of a line, which <see cref="Cut"/> then parts without copying each cell.</summary>
    public void Start(int line, ReadOnlySpan<char> whole, int count)
    {
        Start(line);
        if (text.Length < whole.Length || cells.Length < count)
        {
            (text, cells) = (new char[Math.Max(text.Length, 2 * whole.Length)], new (int, int, bool)[Math.Max(cells.Length, 2 * count)]);
        }

        whole.CopyTo(text);
        used = whole.Length;
    }

    /// <summary>Makes a stretch of that text the next cell.</summary>
    public void Cut(int start, int length, bool isNumber = false)
    {
        var cell = text.AsSpan(start, length);
        for (; !cell.IsEmpty && IsPadding(cell[0]); start++)
        {
            cell = cell[1..];
        }

        while (!cell.IsEmpty && IsPadding(cell[^1]))
        {
            cell = cell[..^1];
        }

        cells[Count++] = (start, cell.Length, isNumber);
        if (!cell.IsEmpty)
        {
            (Filled, Width) = (Filled + 1, Count);
        }
    }

    public Row Copy() =>
        new() { text = text[..used], cells = cells[..Count], used = used, Line = Line, Count = Count, Filled = Filled, Width = Width };

    // Besides spaces: the NUL of fixed-width exports, DOS's end-of-file mark, a zero-width space and a stray byte-order mark.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsPadding(char c) => c is <= ' ' or > '~' && (char.IsWhiteSpace(c) || c is '\0' or '\x1A' or '\u200B' or '\uFEFF');
}
