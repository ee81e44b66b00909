using System.Text;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Editions;
using Forecaster.Files.Editions;
using Forecaster.Files.Output;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Editions;
using Forecaster.Storage.Forecasts;

namespace Forecaster.Service.Editions;

/// <summary>Reads editions for one reader.</summary>
/// <param name="isPublic">Whether the reader may learn only of those that have been released. To it a draft does not exist.</param>
internal sealed class EditionReader(Database database, bool isPublic, CancellationToken cancellation)
{
    public const string Html = "html";

    public static RefusalException Unknown(string name) => new(RefusalKind.Unknown, $"there is no edition {UserText.Quote(name)}");

    /// <summary>The newest first.</summary>
    public async Task<List<ListedEdition>> ListAsync() =>
        [.. (await database.ReadAsync(session => session.EditionsAsync(), cancellation)).Where(MaySee).Select(Listed)];

    /// <summary>With its warnings.</summary>
    public async Task<ListedEdition> FindAsync(string name)
    {
        var row = await RowAsync(name);
        return Listed(row) with { Warnings = (await ContentAsync(row)).Warnings };
    }

    /// <summary>Its rows, of all its scenarios. A selection narrows them to some regions and indicators.</summary>
    /// <exception cref="InputException">Something is asked for that would have to be worked out afresh.</exception>
    public async Task<Rows> RowsAsync(string name, ForecastSelection selection, ExportFormat format, bool asksForMore)
    {
        if (asksForMore || selection.Query.AsOf is not null || format.Name == "sdmx-csv")
        {
            throw new InputException(
                "an edition's rows are given as they were frozen, as table, csv, json or xlsx: choose only regions and indicators");
        }

        var rows = Frozen.Rows(await FileAsync(await RowAsync(name), EditionStore.ForecastRows));
        var columns = rows.Columns.ToList();
        var (region, parent, indicator) = (columns.IndexOf("region"), columns.IndexOf("parent"), columns.IndexOf("indicator"));
        return rows with
        {
            Essentials = ForecastRows.Essentials,
            Values = selection is { RegionKeys: [], Indicators: [], Query.ParentKey: null } ? rows.Values : rows.Values.Where(row =>
                selection.Takes(RegionKey.Of((string)row[region]!), row[parent] is string above ? RegionKey.Of(above) : null)
                && (selection.Indicators is [] || selection.Indicators.Contains((string)row[indicator]!))),
        };
    }

    /// <param name="format"><c>html</c> or <c>xlsx</c>.</param>
    /// <returns>What writes it. All that can be refused has been by then.</returns>
    public async Task<Func<Stream, Task>> ReportAsync(string name, string format)
    {
        if (format != Html && format != ExportFormat.Xlsx.Name)
        {
            throw new InputException($"a report is html or xlsx, not {UserText.Quote(format)}");
        }

        var row = await RowAsync(name);
        var content = await ContentAsync(row);
        if (format == Html)
        {
            var page = Encoding.UTF8.GetBytes(await EditionReport.HtmlAsync(Listed(row), content));
            return output => output.WriteAsync(page, cancellation).AsTask();
        }

        var (forecasts, counts) = (await FileAsync(row, EditionStore.ForecastRows), await FileAsync(row, EditionStore.CountRows));
        var sheets = EditionReport.Sheets(Listed(row), content, Frozen.Rows(forecasts), Frozen.Rows(counts));
        return output => XlsxRows.WriteAsync(sheets, output, cancellation);
    }

    /// <summary>Its errors against the counts that have come since. They are today's counts, and so are not for the public.</summary>
    public async Task<List<EditionError>> EvaluateAsync(string name)
    {
        var content = await ContentAsync(await RowAsync(name));
        var counts =
            await database.ReadAsync(session => Draft.CountsAsync(session, content.Regions, content.Summary.Indicators), cancellation);
        return [.. EditionEvaluation.Of(content, counts)];
    }

    private bool MaySee(EditionRow row) => !isPublic || EditionState.IsPublic(row.State);

    private ListedEdition Listed(EditionRow row) => isPublic ? row.ToListed().ForPublic() : row.ToListed();

    private async Task<EditionRow> RowAsync(string name) =>
        await database.ReadAsync(session => session.EditionAsync(name), cancellation) is { } row && MaySee(row) ? row : throw Unknown(name);

    private async Task<EditionContent> ContentAsync(EditionRow row) => Frozen.Content(await FileAsync(row, EditionStore.Content));

    private async Task<byte[]> FileAsync(EditionRow row, string kind) =>
        await database.ReadAsync(session => session.EditionFileAsync(row, kind), cancellation) ?? throw Unknown(row.Name);
}
