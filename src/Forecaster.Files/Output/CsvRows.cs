using System.Buffers;
using System.Globalization;
using System.Text;

namespace Forecaster.Files.Output;

/// <summary>CSV as in RFC 4180. Each line is put together in one buffer, since there may be millions.</summary>
internal static class CsvRows
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n");

    public static void Write(Rows rows, TextWriter output)
    {
        var line = new StringBuilder();
        foreach (var values in rows.Values.Prepend([.. rows.Columns]))
        {
            line.Clear();
            foreach (var value in values)
            {
                _ = value is null ? line.Append(',')
                    : value is int or long or double ? line.Append(CultureInfo.InvariantCulture, $"{value},")
                    : line.Append(Quoted(value is string own ? CsvText.Guard(own) : Rows.Text(value))).Append(',');
            }

            output.WriteLine(line.Remove(line.Length - 1, 1));
        }
    }

    private static string Quoted(string text) =>
        text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
}
