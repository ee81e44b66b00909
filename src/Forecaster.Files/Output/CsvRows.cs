using System.Globalization;
using nietras.SeparatedValues;

namespace Forecaster.Files.Output;

internal static class CsvRows
{
    public static void Write(Rows rows, TextWriter output)
    {
        using var writer = Sep.New(',').Writer(o => o with { Escape = true, CultureInfo = CultureInfo.InvariantCulture })
            .To(output, leaveOpen: true);
        writer.Header.Add(rows.Columns);
        writer.Header.Write();
        foreach (var values in rows.Values)
        {
            using var row = writer.NewRow();
            for (var i = 0; i < values.Length; i++)
            {
                if (values[i] is long number)
                {
                    row[i].Format(number);
                }
                else
                {
                    row[i].Set(values[i] is string text ? CsvText.Guard(text) : Rows.Text(values[i]));
                }
            }
        }
    }
}
