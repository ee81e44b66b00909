using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Forecaster.Files.Output;

/// <summary>
/// A workbook in which numbers are numbers and text is text, so that no name runs as a formula and no code loses its zeros.
/// </summary>
internal sealed class XlsxRows(Spreadsheet workbook)
{
    public const string MediaType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    // A sheet holds 1,023 × 1,025 rows below its header. More go on to further sheets.
    private const int PageRows = 1023;
    private const int SheetPages = 1025;
    private const int LongestText = 32_767;

    private readonly StyleId bold = workbook.AddStyle(new Style { Font = { Bold = true } });
    private readonly StyleId whole = workbook.AddStyle(new Style { Format = NumberFormat.Custom("#,##0") });
    private readonly StyleId fraction = workbook.AddStyle(new Style { Format = NumberFormat.Custom("#,##0.0####") });

    // The text format keeps a cell text even after somebody has edited it.
    private readonly StyleId text = workbook.AddStyle(new Style { Format = NumberFormat.Standard(StandardNumberFormat.Text) });

    /// <param name="sheets">Each is asked for once the one before it is written.</param>
    public static async Task WriteAsync(IEnumerable<(string Name, Rows Rows)> sheets, Stream output, CancellationToken cancellation)
    {
        await using var workbook = await Spreadsheet.CreateNewAsync(output, cancellationToken: cancellation);
        var writer = new XlsxRows(workbook);
        foreach (var (name, rows) in sheets)
        {
            await writer.AddAsync(name, rows, cancellation);
        }

        await workbook.FinishAsync(cancellation);
    }

    /// <summary>A frozen header with filters, and columns as wide as their first rows need.</summary>
    private static WorksheetOptions Look(Rows rows, object?[][] first)
    {
        var last = SpreadsheetUtility.GetColumnName(rows.Columns.Count);
        var options = new WorksheetOptions { FrozenRows = 1, AutoFilter = new($"A1:{last}1") };
        foreach (var (i, heading) in rows.Columns.Index())
        {
            var longest = first.Select(row => Rows.Text(row[i]).Length * (row[i] is long or double ? 1.34 : 1)).Append(heading.Length + 2);
            options.Column(i + 1).Width = Math.Min(longest.Max() + 2, i == rows.Columns.Count - 1 ? 150 : 50);
        }

        return options;
    }

    private async Task AddAsync(string name, Rows rows, CancellationToken cancellation)
    {
        foreach (var (number, page) in rows.Pages(PageRows).DefaultIfEmpty([]).Index())
        {
            if (number % SheetPages == 0)
            {
                var title = number == 0 ? name : $"{name} {(number / SheetPages) + 1}";
                await workbook.StartWorksheetAsync(title, Look(rows, page), cancellation);
                await workbook.AddHeaderRowAsync(rows.Columns.ToArray(), bold, cancellation);
            }

            foreach (var values in page)
            {
                await workbook.AddRowAsync(Array.ConvertAll(values, CellOf), cancellation);
            }
        }
    }

    private StyledCell CellOf(object? value) => value switch
    {
        null => default,
        int number => new(number, Rows.IsGrouped(number) ? whole : null),
        long number => new(number, whole),
        decimal number => new(number, fraction),
        double number when double.IsFinite(number) =>
            new(number, double.IsInteger(number) ? whole : Math.Abs(number) < 1e-3 ? null : fraction),
        _ => new(Rows.Text(value) is { Length: > LongestText } tooLong ? tooLong[..LongestText] : Rows.Text(value), text),
    };
}
