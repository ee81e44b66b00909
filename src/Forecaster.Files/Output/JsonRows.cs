using System.Text.Json;
using Forecaster.Files.Submissions;

namespace Forecaster.Files.Output;

/// <summary>An array with one object to a line. Empty cells are left out.</summary>
internal static class JsonRows
{
    public static void Write(Rows rows, TextWriter output)
    {
        var separator = "";
        output.Write('[');
        foreach (var values in rows.Values)
        {
            var cells = new Dictionary<string, object>(values.Length);
            for (var i = 0; i < values.Length; i++)
            {
                // JSON has no word for a number that is not finite.
                if (values[i] is { } cell && (cell is not double number || double.IsFinite(number)))
                {
                    cells[rows.Columns[i]] = cell;
                }
            }

            output.WriteLine(separator);
            output.Write("  ");
            output.Write(JsonSerializer.Serialize(cells, MessageJson.Options));
            separator = ",";
        }

        output.WriteLine();
        output.WriteLine(']');
    }
}
