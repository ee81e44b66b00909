using System.Text.Json;
using Forecaster.Files.Output;
using Forecaster.Files.Submissions;

namespace Forecaster.Files.Ages;

/// <param name="Name">In camelCase, for CSV and JSON.</param>
/// <param name="Value">Null where the table cannot give it.</param>
internal sealed record ReportFigure(string Name, string Meaning, double? Value);

/// <param name="Name">In camelCase, for CSV and JSON.</param>
/// <param name="Rows">The first column names the row.</param>
internal sealed record ReportTable(string Name, string Title, Rows Rows);

/// <summary>An analysis of an age table: single figures, and then tables.</summary>
internal sealed record AgeReport(IReadOnlyList<ReportFigure> Figures, IReadOnlyList<ReportTable> Tables)
{
    private IEnumerable<ReportFigure> Known => Figures.Where(figure => figure.Value is not null);

    /// <summary>As JSON it is one object. As CSV it has a line for each number, since the tables' columns differ.</summary>
    public void Write(TextWriter output, RowFormat format)
    {
        switch (format)
        {
            case RowFormat.Json:
                var members = Known.Select(figure => (figure.Name, (object?)figure.Value))
                    .Concat(Tables.Select(table =>
                        (table.Name, (object?)table.Rows.Values.Select(row => table.Rows.Cells(row).ToDictionary()))));
                output.WriteLine(JsonSerializer.Serialize(members.ToDictionary(), MessageJson.Indented));
                break;
            case RowFormat.Csv:
                var lines =
                    from table in Tables
                    from row in table.Rows.Values
                    from cell in table.Rows.Cells(row).Skip(1)
                    select new[] { table.Name, row[0], cell.Column, cell.Value };
                var summary = Known.Select(figure => new object?[] { "summary", null, figure.Name, figure.Value });
                new Rows(["table", "row", "figure", "value"], summary.Concat(lines)).Write(output, format);
                break;
            default:
                new Rows(["figure", "value"], Known.Select(figure => new object?[] { figure.Meaning, figure.Value })).Write(output, format);
                foreach (var table in Tables)
                {
                    output.WriteLine($"\n{table.Title}");
                    table.Rows.Write(output, format);
                }

                break;
        }
    }
}
