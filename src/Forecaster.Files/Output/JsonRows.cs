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
            output.WriteLine(separator);
            output.Write("  ");
            output.Write(JsonSerializer.Serialize(rows.Cells(values).ToDictionary(), MessageJson.Options));
            separator = ",";
        }

        output.WriteLine();
        output.WriteLine(']');
    }
}
