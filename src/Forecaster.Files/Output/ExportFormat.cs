using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;

namespace Forecaster.Files.Output;

/// <summary>A way to write stored forecasts, which <c>export</c> and its route share.</summary>
internal sealed record ExportFormat(string Name, string Extension, string MediaType)
{
    public static ExportFormat Xlsx { get; } = new("xlsx", "xlsx", XlsxRows.MediaType);

    public static IReadOnlyList<ExportFormat> All { get; } =
    [
        new("table", "txt", "text/plain"), new("csv", "csv", "text/csv"), new("json", "json", "application/json"),
        new("sdmx-csv", "csv", "text/csv"), Xlsx,
    ];

    /// <exception cref="InputException">There is no such format.</exception>
    public static ExportFormat Parse(string option, string word) =>
        All.FirstOrDefault(one => one.Name.Equals(word, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"{option} must be table, csv, json, sdmx-csv or xlsx, not {UserText.Quote(word)}");

    public async Task WriteAsync(
        IEnumerable<ForecastPublished> forecasts, IReadOnlyList<AgeGroup>? bands, Stream output, CancellationToken cancellation)
    {
        if (this == Xlsx)
        {
            await XlsxRows.WriteAsync(ForecastWorkbook.Sheets(forecasts, bands), output, cancellation);
            return;
        }

        await using var text = new StreamWriter(output, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        Write(forecasts, bands, text);
    }

    /// <summary>For every format but a workbook.</summary>
    public void Write(IEnumerable<ForecastPublished> forecasts, IReadOnlyList<AgeGroup>? bands, TextWriter output)
    {
        var rows = Name == "sdmx-csv"
            ? SdmxRows.Of(forecasts.Select(one => ForecastRows.In(bands, one)))
            : ForecastRows.Of(forecasts, bands);
        rows.Write(output, Name switch { "table" => RowFormat.Table, "json" => RowFormat.Json, _ => RowFormat.Csv });
    }
}
