using System.Buffers;
using System.Globalization;

namespace Forecaster.Files.Output;

/// <summary>CSV as in RFC 4180. Each line is put together in one buffer, since there may be millions.</summary>
internal static class CsvRows
{
    // Any number fits in this, with its comma.
    private const int NumberLength = 32;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n");

    public static void Write(Rows rows, TextWriter output)
    {
        var line = new char[rows.Columns.Count * NumberLength];

        // A column's text mostly repeats from row to row, and is then quoted once.
        var texts = new (object? Cell, string Text)[rows.Columns.Count];
        WriteLine([.. rows.Columns]);
        foreach (var values in rows.Values)
        {
            WriteLine(values);
        }

        void WriteLine(object?[] values)
        {
            var length = 0;
            for (var i = 0; i < values.Length; i++)
            {
                length += values[i] switch
                {
                    null => 0,
                    long number => Append(number, length),
                    int number => Append(number, length),
                    double number when number is >= 1e-4 and < 1e9 && AppendDecimal(number, length) is > 0 and var written => written,
                    var cell when ReferenceEquals(cell, texts[i].Cell) => AppendText(texts[i].Text, length),
                    var cell => AppendText((texts[i] = (cell, Text(cell))).Text, length),
                };
                line[length++] = ',';
            }

            output.WriteLine(line, 0, length - 1);
        }

        int Append(long number, int at) =>
            number.TryFormat(line.AsSpan(at), out var written, default, CultureInfo.InvariantCulture) ? written : 0;

        // Finding a double's shortest digits is slow, and most have six decimals or fewer. This gives the same text, or 0 if it cannot.
        int AppendDecimal(double number, int at)
        {
            const int Million = 1_000_000;
            var millionths = (long)Math.Round(number * Million);
            if ((double)millionths / Million != number)
            {
                return 0;
            }

            // The fraction is written with a leading 1, which keeps its zeros, and the point then takes that digit's place.
            var point = at + Append(millionths / Million, at);
            var end = point + Append(Million + (millionths % Million), point);
            line[point] = '.';
            return line.AsSpan(at..end).TrimEnd('0').TrimEnd('.').Length;
        }

        int AppendText(string text, int at)
        {
            var needed = at + text.Length + (texts.Length * NumberLength);
            if (line.Length < needed)
            {
                Array.Resize(ref line, 2 * needed);
            }

            text.CopyTo(line.AsSpan(at));
            return text.Length;
        }
    }

    private static string Text(object cell)
    {
        var text = cell is string own ? CsvText.Guard(own) : Rows.Text(cell);
        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
