using Forecaster.Core;
using nietras.SeparatedValues;

namespace Forecaster.Files.Cells;

/// <summary>One pass through the lines of a text file, which can look at the next line without taking it.</summary>
internal sealed class TextLines(TextReader text, char separator, string fileName) : IDisposable
{
    private SepReader? reader;
    private bool? hasNext;
    private int line;

    public SepReader.Row Current => reader!.Current;

    /// <summary>Where <see cref="Current"/> starts. Sep numbers its first row by where the second does.</summary>
    public int Line => line = Current.RowIndex == 0 ? 1 : Current.LineNumberFrom;

    public bool MoveNext()
    {
        var moved = Peek();
        hasNext = null;
        return moved;
    }

    /// <summary>
    /// Takes the next line if it differs from a row only in having a later year and another whole number. Most lines of a long file
    /// do, and they need not be cut into cells. The row keeps its text, and is given the line's number.
    /// </summary>
    public bool TryFollow(Row row, (int Year, int Number) columns, (int After, int Last) years, out int year, out long number)
    {
        (year, number) = (0, 0);
        if (!Peek())
        {
            return false;
        }

        var next = Current;
        if (next.ColCount != row.Count)
        {
            return false;
        }

        for (var i = 0; i < next.ColCount; i++)
        {
            if (i != columns.Year && i != columns.Number && !next[i].Span.SequenceEqual(row[i]))
            {
                return false;
            }
        }

        if (next[columns.Year].Span is not { Length: 4 } digits || !Numeral.TryDigits(digits, out var later)
            || later <= years.After || later > years.Last
            || !Numeral.TryDigits(next[columns.Number].Span, out number) || number > Limits.Value)
        {
            return false;
        }

        (row.Line, year, hasNext) = (line = next.LineNumberFrom, (int)later, null);
        return true;
    }

    public void Dispose() => reader?.Dispose();

    private bool Peek()
    {
        try
        {
            reader ??= Sep.New(separator).Reader(options => options with { HasHeader = false, DisableColCountCheck = true }).From(text);
            return hasNext ??= reader.MoveNext();
        }
        catch (NotSupportedException exception)
        {
            throw new InputException($"{fileName}, line {line + 1}: the line does not end; a quote may have been left open", exception);
        }
    }
}
