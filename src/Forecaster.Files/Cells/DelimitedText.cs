using System.Text;
using Forecaster.Core;
using nietras.SeparatedValues;

namespace Forecaster.Files.Cells;

/// <summary>CSV and its kin.</summary>
internal static class DelimitedText
{
    private const int HeadLength = 1 << 16;

    public static Sheet Open(FileBytes file, Encoding encoding, char? chosenSeparator)
    {
        var head = Head(file, encoding);
        var declared = Separators.Declared(head);
        var separator = chosenSeparator ?? declared ?? Separators.Of(head);
        var rows = Rows(file, encoding, separator);
        var format = $"text separated by {Separators.Name(separator)}, {encoding.WebName}";
        return new Sheet(file.Name, format, declared is null ? rows : rows.Where(row => row.Line > 1)) { Separator = separator };
    }

    public static StreamReader Reader(FileBytes file, Encoding encoding) =>
        new(file.Open(), encoding, detectEncodingFromByteOrderMarks: true, HeadLength);

    /// <summary>The start of the text, which is enough to tell its format.</summary>
    public static string Head(FileBytes file, Encoding encoding)
    {
        using var reader = Reader(file, encoding);
        var head = new char[HeadLength];
        return new string(head, 0, reader.ReadBlock(head));
    }

    private static IEnumerable<Row> Rows(FileBytes file, Encoding encoding, char separator)
    {
        using var text = Reader(file, encoding);
        using var lines = new TextLines(text, separator, file.Name);
        var row = new Row();
        while (lines.MoveNext())
        {
            Fill(row, lines, separator, file);
            if (row.Filled > 0)
            {
                yield return row;
            }
        }
    }

    private static void Fill(Row row, TextLines lines, char separator, FileBytes file)
    {
        var source = lines.Current;
        var whole = source.Span;
        if (separator == ' ' || whole.Contains('"'))
        {
            row.Start(lines.Line);
            row.Source = null;
            AddCells(row, source, separator, file);
            return;
        }

        row.Start(lines.Line, whole, source.ColCount);
        row.Source = lines;
        for (int i = 0, start = 0; i < source.ColCount; i++)
        {
            var length = source[i].Span.Length;
            row.Cut(start, length);
            start += length + 1;
        }
    }

    private static void AddCells(Row row, SepReader.Row source, char separator, FileBytes file)
    {
        for (var i = 0; i < source.ColCount; i++)
        {
            var cell = source[i].Span;
            if (cell.Contains('"'))
            {
                if (TryUnquote(cell.Trim(), separator, out var text))
                {
                    row.Add(text);
                    continue;
                }

                row.Start(row.Line);
                row.Add(IsProse(source.Span.ToString(), separator)
                    ? source.Span
                    : throw new InputException(
                        $"{file.Name}, line {row.Line}, column {i + 1}: a quote is left open in {UserText.Quote(cell.ToString())}"));
                return;
            }
            else if (separator != ' ' || !cell.IsEmpty)
            {
                row.Add(cell);
            }
        }
    }

    // The lines that a stray quote has run together are a note, if none has a count: no cell but a footnote's own number is a figure.
    private static bool IsProse(string lines, char separator) => lines.Split('\n').All(line =>
        !line.Split(separator).Skip(1).Any(cell => Numeral.Of(cell.AsSpan().Trim("\" \r")).IsNumber));

    // Sep's own unescaping would let a stray quote swallow the lines up to the next one without a word.
    private static bool TryUnquote(ReadOnlySpan<char> cell, char separator, out ReadOnlySpan<char> text)
    {
        // ="007" is how exports keep a spreadsheet from dropping the zeros.
        if ((cell is ['=', '"', .., '"'] ? cell[1..] : cell) is not ['"', .. var inner, '"'])
        {
            text = cell;
            return !cell.ContainsAny('\n', '\r') && (cell[0] == '"' || !cell.Contains(separator) || cell.Count('"') % 2 == 0);
        }

        text = inner.Contains('"') ? inner.ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : inner;
        return !inner.ContainsAny('\n', '\r') || inner.Count('"') == 2 * inner.Count("\"\"");
    }
}
