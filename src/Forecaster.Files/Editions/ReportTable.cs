using Forecaster.Files.Output;

namespace Forecaster.Files.Editions;

/// <summary>A table that an edition's page and its workbook share. Its columns are headings for a person.</summary>
/// <param name="Sheet">The name of its sheet in the workbook.</param>
internal sealed record ReportTable(string Sheet, string Caption, Rows Rows, string? Note)
{
    /// <summary>Columns that are empty in every row are left out.</summary>
    public static ReportTable Of(string sheet, string caption, string[] columns, IEnumerable<object?[]> rows, string? note = null)
    {
        var all = rows.ToList();
        var filled = Enumerable.Range(0, columns.Length).Where(i => all.Exists(row => row[i] is not null)).ToList();
        return new(sheet, caption, new(filled.ConvertAll(i => columns[i]), all.Select(row => filled.Select(i => row[i]).ToArray())), note);
    }

    /// <summary>A number that is shown with just so many decimals, trailing zeros included.</summary>
    public static decimal? Fixed(double? value, int decimals) =>
        value is { } number ? Math.Round((decimal)number, decimals) + new decimal(0, 0, 0, isNegative: false, (byte)decimals) : null;
}
