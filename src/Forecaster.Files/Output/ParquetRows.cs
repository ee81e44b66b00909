using System.Globalization;
using Parquet;
using Parquet.Schema;

namespace Forecaster.Files.Output;

/// <summary>Rows of forecasts as Parquet. A column has the same type in every file, even where it is empty.</summary>
internal static class ParquetRows
{
    private const int RowsInGroup = 50_000;

    private static readonly string[] Texts =
    [
        "region", "indicator", "model", "sex", "age", "name", "details", "withParent", "withChildren", "note", "warnings", "parent",
        "publishedAt", "scenario",
    ];

    /// <summary>How the names of the columns with decimals start. All other numbers are whole.</summary>
    private static readonly string[] Fractions =
        ["per100k", "dependency", "unrounded", "totalFertility", "lifeExpectancy", "medianAge", "meanAge", "quantile"];

    public static async Task WriteAsync(Rows rows, Stream output, CancellationToken cancellation)
    {
        var fields = rows.Columns.Select(FieldOf).ToList();
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), output, cancellationToken: cancellation);
        foreach (var chunk in rows.Pages(RowsInGroup))
        {
            using var group = writer.CreateRowGroup();
            foreach (var (i, field) in fields.Index())
            {
                var cells = Array.ConvertAll(chunk, row => row[i]);
                await (field switch
                {
                    DataField<bool?> => WriteAsync(cell => (bool)cell),
                    DataField<double?> => WriteAsync(cell => Convert.ToDouble(cell, CultureInfo.InvariantCulture)),
                    DataField<long?> => WriteAsync(cell => Convert.ToInt64(cell, CultureInfo.InvariantCulture)),
                    _ => group.WriteAsync(field, Array.ConvertAll(cells, cell => cell is null ? null : Rows.Text(cell))),
                });

                Task WriteAsync<T>(Func<object, T> convert)
                    where T : struct => group.WriteAsync<T>(
                        field, Array.ConvertAll(cells, cell => cell is null ? (T?)null : convert(cell)), cancellationToken: cancellation);
            }
        }
    }

    private static DataField FieldOf(string column) => Texts.Contains(column) ? new DataField<string>(column)
        : column == "inferred" ? new DataField<bool?>(column)
        : Array.Exists(Fractions, start => column.StartsWith(start, StringComparison.Ordinal)) ? new DataField<double?>(column)
        : new DataField<long?>(column);
}
