using System.Text;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Files.Output;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Forecasts;
using Forecaster.Web.Requests;
using Forecaster.Web.Security;

namespace Forecaster.Web.Routes;

internal static class DownloadEndpoints
{
    private const string Csv = "text/csv";
    private const string Workbook = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

    public static void MapDownload(this RouteGroupBuilder v1) => v1.MapGet("/series/download", DownloadAsync)
        .WithMetadata(new Requires(Role.Read))
        .WithSummary("A series' latest forecast, or with content=counts its counts, in the rows that the commands print: csv or xlsx.")
        .Produces<Stream>(StatusCodes.Status200OK, Csv, Workbook)
        .ProducesProblem(StatusCodes.Status400BadRequest)
        .ProducesProblem(StatusCodes.Status404NotFound);

    private static async Task<IResult> DownloadAsync(
        HttpContext context, Database database, string region, string? indicator, string content = "forecast", string format = "csv")
    {
        var series = await RequestedSeries.LoadAsync(context, database, region, indicator);
        var rows = content switch
        {
            "forecast" => await ForecastAsync(series, database, context),
            "counts" => Counts(series),
            _ => throw new InputException($"content must be forecast or counts, not {UserText.Quote(content)}"),
        };
        var stem = string.Concat(series.Region.Region.Take(60).Select(c => char.IsLetterOrDigit(c) ? c : '-')).Trim('-');
        var name = $"{stem}-{series.Indicator}-{content}.{format}".TrimStart('-');
        return format switch
        {
            "csv" => Results.File(ToCsv(rows), $"{Csv}; charset=utf-8", name),
            "xlsx" => Results.File(await ToWorkbookAsync(rows, content, context.RequestAborted), Workbook, name),
            _ => throw new InputException($"format must be csv or xlsx, not {UserText.Quote(format)}"),
        };
    }

    private static byte[] ToCsv(Rows rows)
    {
        using var text = new StringWriter { NewLine = "\n" };
        rows.Write(text, RowFormat.Csv);
        return Encoding.UTF8.GetBytes(text.ToString());
    }

    private static async Task<byte[]> ToWorkbookAsync(Rows rows, string sheet, CancellationToken cancellation)
    {
        using var file = new MemoryStream();
        await XlsxRows.WriteAsync(rows, file, sheet, cancellation);
        return file.ToArray();
    }

    private static async Task<Rows> ForecastAsync(RequestedSeries series, Database database, HttpContext context)
    {
        var query = new ForecastQuery { RegionKey = series.Region.Key, Indicator = series.Indicator };
        var page = await database.ReadAsync(session => session.ForecastsAsync(query), context.RequestAborted);
        return page.Forecasts is [var latest] ? ForecastRows.Of([Access.CallerOf(context).Shown(latest)]) : throw series.Lacks("forecast");
    }

    private static Rows Counts(RequestedSeries series)
    {
        var region = series.Region;
        var measurements = series.Counts.FindAll(count => count.Indicator == series.Indicator && !count.IsWithdrawn)
            .ConvertAll(count => new Measurement(region.Region, count.Indicator, count.Year, count.Value)
            {
                Sex = count.Sex,
                Age = count.Age?.ToString(),
                Status = count.Status,
                StandardError = count.StandardError > 0 ? count.StandardError : null,
            });
        var description = new RegionDescription(region.Region) { Name = region.Name, Parent = region.Parent };
        return measurements.Count > 0
            ? MeasurementRows.Of([new Submission { Measurements = measurements, Regions = [description] }])
            : throw series.Lacks("counts");
    }
}
