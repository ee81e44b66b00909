using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;

namespace Forecaster.Files.Output;

/// <summary>A way to write stored forecasts, which <c>export</c> and its route share.</summary>
internal sealed record ExportFormat(string Name, string Extension, string MediaType)
{
    public static ExportFormat Xlsx { get; } = new("xlsx", "xlsx", XlsxRows.MediaType);

    public static ExportFormat Parquet { get; } = new("parquet", "parquet", "application/vnd.apache.parquet");

    public static IReadOnlyList<ExportFormat> All { get; } =
    [
        new("table", "txt", "text/plain"), new("csv", "csv", "text/csv"), new("json", "json", "application/json"),
        new("sdmx-csv", "csv", "application/vnd.sdmx.data+csv; version=2.0.0"), Xlsx, Parquet,
    ];

    public bool IsBinary => this == Xlsx || this == Parquet;

    /// <exception cref="InputException">There is no such format.</exception>
    public static ExportFormat Parse(string option, string word) =>
        All.FirstOrDefault(one => one.Name.Equals(word, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"{option} must be table, csv, json, sdmx-csv, xlsx or parquet, not {UserText.Quote(word)}");

    public Task WriteAsync(
        IEnumerable<ForecastPublished> forecasts, IReadOnlyList<AgeGroup>? bands, Stream output, CancellationToken cancellation) =>
        this == Xlsx
            ? XlsxRows.WriteAsync(ForecastWorkbook.Sheets(forecasts, bands), output, cancellation)
            : WriteAsync(RowsOf(forecasts, bands), output, cancellation);

    public async Task WriteAsync(Rows rows, Stream output, CancellationToken cancellation)
    {
        if (IsBinary)
        {
            await (this == Xlsx ? XlsxRows.WriteAsync([("Forecasts", rows)], output, cancellation) : ParquetRows.WriteAsync(
                rows, output, cancellation));
            return;
        }

        await using var text = new StreamWriter(output, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        Write(rows, text);
    }

    /// <exception cref="InputException">Quantiles are asked for beside something that they cannot be given with.</exception>
    public void CheckQuantiles(IReadOnlyList<double>? quantiles, IReadOnlyList<AgeGroup>? bands)
    {
        QuantileRows.CheckNoAges(quantiles, bands);
        if (quantiles is not null && Name == "sdmx-csv")
        {
            throw new InputException("quantiles cannot be written as sdmx-csv: choose table, csv, json or xlsx");
        }
    }

    public Rows RowsOf(IEnumerable<ForecastPublished> forecasts, IReadOnlyList<AgeGroup>? bands) =>
        Name == "sdmx-csv" ? SdmxRows.Of(forecasts.Select(one => ForecastRows.In(bands, one))) : ForecastRows.Of(forecasts, bands);

    /// <summary>For the formats that are text.</summary>
    public void Write(Rows rows, TextWriter output) =>
        rows.Write(output, Name switch { "table" => RowFormat.Table, "json" => RowFormat.Json, _ => RowFormat.Csv });
}
