using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Output;
using Forecaster.Service;
using Forecaster.Service.Forecasting;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Forecasts;
using Forecaster.Web.Requests;
using Forecaster.Web.Security;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;

namespace Forecaster.Web.Routes;

internal static class DownloadEndpoints
{
    private const string Csv = "text/csv";

    public static void MapDownload(this RouteGroupBuilder v1)
    {
        v1.MapGet("/export", ExportAsync).Downloads(Csv, XlsxRows.MediaType).WithMetadata(new Requires(Role.Public))
            .WithSummary(
                "The forecasts of some regions, of a parent's children, of all or of an edition, as forecaster export writes them.");
        v1.MapGet("/series/download", SeriesAsync).Downloads(Csv, XlsxRows.MediaType)
            .WithSummary("A series' latest forecast, or with content=counts its counts, in the rows that the commands print: csv or xlsx.");
        v1.MapPost("/workbooks", (Delegate)TableAsync).Downloads(XlsxRows.MediaType).Accepts<ShownTable>("application/json", "*/*")
            .WithSummary("Turns a table into a workbook, and stores nothing. The page downloads its tables by it.");
    }

    private static RouteHandlerBuilder Downloads(this RouteHandlerBuilder route, string mediaType, params string[] others) => route
        .WithMetadata(new Requires(Role.Read))
        .Produces<Stream>(StatusCodes.Status200OK, mediaType, others)
        .ProducesProblem(StatusCodes.Status400BadRequest)
        .ProducesProblem(StatusCodes.Status404NotFound);

    private static async Task<IResult> ExportAsync(
        HttpContext context, Database database, [FromQuery] string[] region, string? parent, [FromQuery] string[] indicator, string? asOf,
        string? ages, string? quantiles, ScenarioForecasts scenarios, string? scenario, string? edition, string format = "csv")
    {
        if (edition is null && Access.CallerOf(context).Role == Role.Public)
        {
            throw new RefusalException(RefusalKind.Forbidden, "This needs a key with the read role, or the name of an edition.");
        }

        var (chosen, bands, caller) = (ExportFormat.Parse(nameof(format), format), QueryValues.Bands(ages), Access.CallerOf(context));
        var probabilities = QuantileRows.Parse(nameof(quantiles), quantiles is "" ? null : quantiles);
        chosen.CheckQuantiles(probabilities, bands);
        var selection = QueryValues.Selection(context, region, parent, indicator, asOf);
        if (edition is not null)
        {
            // A released edition is public as a whole, whatever regions a key is for.
            var rows = await EditionEndpoints.Reader(context, database).RowsAsync(
                edition, selection with { Query = selection.Query with { Includes = _ => true } }, chosen,
                asksForMore: (bands, probabilities, scenario) is not (null, null, null));
            return File(
                context, FileName(edition, null, $"forecasts.{chosen.Extension}"), chosen.MediaType,
                output => chosen.WriteAsync(rows, output, context.RequestAborted));
        }

        if (await database.ReadAsync(selection.UnknownAsync, context.RequestAborted) is { } unknown && caller.MaySee(unknown))
        {
            throw QueryValues.NoRegion(unknown);
        }

        var view = await scenarios.ViewAsync(Scenarios.Parse(scenario), selection, caller.Office, context.RequestAborted);
        var name = FileName(region is [var only] ? only : parent, indicator is [var slug] ? slug : null, $"forecasts.{chosen.Extension}");
        return File(context, name, chosen.MediaType, output => probabilities is null
            ? chosen.WriteAsync(view.Read(selection, database).Select(UnlessAborted), bands, output, context.RequestAborted)
            : chosen.WriteAsync(
                QuantileRows.Of(view.ReadDistributions(selection, database).Select(UnlessAborted), probabilities),
                output,
                context.RequestAborted));

        T UnlessAborted<T>(T forecast)
        {
            context.RequestAborted.ThrowIfCancellationRequested();
            return forecast;
        }
    }

    private static async Task<IResult> SeriesAsync(
        HttpContext context, Database database, string region, string? indicator, string content = "forecast", string format = "csv")
    {
        var series = await RequestedSeries.LoadAsync(context, database, region, indicator);
        var sheets = content switch
        {
            "forecast" => ForecastWorkbook.Sheets([await ForecastAsync(series, database, context)], firstName: content),
            "counts" => [(content, Counts(series))],
            _ => throw new InputException($"content must be forecast or counts, not {UserText.Quote(content)}"),
        };
        var name = FileName(series.Region.Region, series.Indicator, $"{content}.{format}");
        return format switch
        {
            "csv" => File(context, name, Csv, async output =>
            {
                await using var text = new StreamWriter(output, leaveOpen: true) { NewLine = "\n" };
                sheets.First().Rows.Write(text, RowFormat.Csv);
            }),
            "xlsx" => File(context, name, XlsxRows.MediaType, output => XlsxRows.WriteAsync(sheets, output, context.RequestAborted)),
            _ => throw new InputException($"format must be csv or xlsx, not {UserText.Quote(format)}"),
        };
    }

    private static async Task<IResult> TableAsync(HttpContext context)
    {
        var table = await Intake.JsonAsync<ShownTable>(context);
        var (sheets, name) = (table.Sheets(), FileName(table.Title, null, "table.xlsx"));
        return File(context, name, XlsxRows.MediaType, output => XlsxRows.WriteAsync(sheets, output, context.RequestAborted));
    }

    /// <summary>Of users' text, only letters and digits get into the name.</summary>
    public static string FileName(string? text, string? indicator, string ending)
    {
        var words = string.Concat((text ?? "").Take(60).Select(c => char.IsLetterOrDigit(c) ? c : '-')).Split('-');
        return string.Join('-', words.Append(indicator).Append(ending).Where(part => !string.IsNullOrEmpty(part)));
    }

    /// <summary>Rows are written as they are read. A failure on the way cuts the connection, so no part passes for the whole.</summary>
    public static IResult File(HttpContext context, string name, string mediaType, Func<Stream, Task> write)
    {
        // The writers of rows are those of the commands, which block.
        context.Features.GetRequiredFeature<IHttpBodyControlFeature>().AllowSynchronousIO = true;
        return Results.Stream(write,
            ExportFormat.All.Any(one => one.IsBinary && one.MediaType == mediaType) ? mediaType : $"{mediaType}; charset=utf-8", name);
    }

    private static async Task<ForecastPublished> ForecastAsync(RequestedSeries series, Database database, HttpContext context)
    {
        var query = QueryValues.Forecasts(context) with { RegionKey = series.Region.Key, Indicator = series.Indicator };
        var page = await database.ReadAsync(session => session.ForecastsAsync(query), context.RequestAborted);
        return page.Forecasts is [var latest] ? latest : throw series.Lacks("forecast");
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
