using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Forecaster.Files.Output;

/// <summary>
/// A workbook in which numbers are numbers and text is text, so that no name runs as a formula and no code loses its zeros.
/// </summary>
internal static class XlsxRows
{
    // All that a sheet holds, less the header. More go on to further sheets.
    private const int SheetRows = 1_048_575;

    public static async Task WriteAsync(Rows rows, Stream output, string sheetName, CancellationToken cancellation)
    {
        await using var workbook = await Spreadsheet.CreateNewAsync(output, cancellationToken: cancellation);
        var bold = workbook.AddStyle(new Style { Font = { Bold = true } });

        // The text format keeps a cell text even after somebody has edited it.
        var text = workbook.AddStyle(new Style { Format = NumberFormat.Standard(StandardNumberFormat.Text) });
        var written = 0L;
        await StartSheetAsync();
        foreach (var values in rows.Values)
        {
            if (written > 0 && written % SheetRows == 0)
            {
                await StartSheetAsync();
            }

            await workbook.AddRowAsync(Array.ConvertAll(values, value => CellOf(value, text)), cancellation);
            written++;
        }

        await workbook.FinishAsync(cancellation);

        async Task StartSheetAsync()
        {
            var name = written == 0 ? sheetName : $"{sheetName} {(written / SheetRows) + 1}";
            await workbook.StartWorksheetAsync(name, new WorksheetOptions { FrozenRows = 1, DefaultColumnWidth = 14 }, cancellation);
            await workbook.AddHeaderRowAsync(rows.Columns.ToArray(), bold, cancellation);
        }
    }

    private static StyledCell CellOf(object? value, StyleId text) => value switch
    {
        null => default,
        int number => new(number, null),
        long number => new(number, null),
        double number when double.IsFinite(number) => new(number, null),
        _ => new(Rows.Text(value), text),
    };
}
