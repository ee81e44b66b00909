using System.Buffers;
using System.Globalization;

namespace Forecaster.Files.Output;

/// <summary>CSV as in RFC 4180. Each line is put together in one buffer, since there may be millions.</summary>
internal static class CsvRows
{
    private const int LongestNumber = 32;

    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n");

    public static void Write(Rows rows, TextWriter output)
    {
        var line = new char[1024];
        foreach (var values in rows.Values.Prepend([.. rows.Columns]))
        {
            var length = 0;
            foreach (var value in values)
            {
                var text = value is null or int or long or double
                    ? ""
                    : Quoted(value is string own ? CsvText.Guard(own) : Rows.Text(value));
                if (length + text.Length + LongestNumber >= line.Length)
                {
                    Array.Resize(ref line, 2 * (length + text.Length + LongestNumber));
                }

                length += Put(value, text, line.AsSpan(length));
                line[length++] = ',';
            }

            output.WriteLine(line, 0, length - 1);
        }
    }

    private static int Put(object? value, string text, Span<char> room)
    {
        var length = text.Length;
        _ = value switch
        {
            null => true,
            int number => number.TryFormat(room, out length, provider: CultureInfo.InvariantCulture),
            long number => number.TryFormat(room, out length, provider: CultureInfo.InvariantCulture),
            double number => number.TryFormat(room, out length, provider: CultureInfo.InvariantCulture),
            _ => text.TryCopyTo(room),
        };
        return length;
    }

    private static string Quoted(string text) =>
        text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
}
