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
    /// Takes the next lines for as long as they differ from a row only in having a later year and another whole number. They need not be
    /// cut into cells.
    /// </summary>
    public void TakeLaterYears(Row row, (int Year, int Number) columns, (int After, int Last) years, List<(int, int, double)> taken)
    {
        while (Peek() && Current is var next && next.ColCount == row.Count)
        {
            for (var i = 0; i < next.ColCount; i++)
            {
                if (i != columns.Year && i != columns.Number && !next[i].Span.SequenceEqual(row[i]))
                {
                    return;
                }
            }

            if (next[columns.Year].Span is not { Length: 4 } digits || !Numeral.TryDigits(digits, out var year)
                || year <= years.After || year > years.Last
                || !Numeral.TryDigits(next[columns.Number].Span, out var number) || number > Limits.Value)
            {
                return;
            }

            (line, years.After, hasNext) = (next.LineNumberFrom, (int)year, null);
            taken.Add((line, years.After, number));
        }
    }

    public void Dispose() => reader?.Dispose();

    private bool Peek() => hasNext ??= Advance();

    private bool Advance()
    {
        try
        {
            reader ??= Sep.New(separator).Reader(options => options with { HasHeader = false, DisableColCountCheck = true }).From(text);
            return reader.MoveNext();
        }
        catch (NotSupportedException exception)
        {
            throw new InputException($"{fileName}, line {line + 1}: the line does not end; a quote may have been left open", exception);
        }
    }
}
