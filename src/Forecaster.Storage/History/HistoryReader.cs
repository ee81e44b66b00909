using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.History;
using Forecaster.Core.Regions;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Forecasts;
using Forecaster.Storage.Regions;

namespace Forecaster.Storage.History;

/// <summary>Reads a series' past: every count that was reported, and every version that was published.</summary>
internal static class HistoryReader
{
    private const string Select = "SELECT c.*, s.source, COALESCE(s.submission_id, s.part_of) AS submission_id, s.undone_at";
    private const string Reports = "LEFT JOIN submissions s ON s.submission_key = c.submission_key WHERE c.region_key = @key";
    private const string CurrentSql = $"{Select} FROM counts c {Reports}";
    private const string SupersededSql = $"{Select} FROM superseded_counts c {Reports} ORDER BY c.id";

    /// <returns>Null where there is no such region.</returns>
    public static async Task<SeriesHistory?> HistoryAsync(
        this Session session, string key, string indicator, Audience audience = Audience.AllRegions) =>
        await RegionAsync(session, key) is { } region
            ? SeriesHistory.Of(region, indicator, await CountsAsync(session, key), await session.VersionsAsync(key, indicator, audience))
            : null;

    /// <param name="from">By default, the version before <paramref name="to"/>.</param>
    /// <param name="to">By default, the latest version.</param>
    /// <param name="includes">Which children, by key, the reader may be told of.</param>
    /// <returns>Null where there is no such region.</returns>
    /// <exception cref="InputException">The series has no such version.</exception>
    public static async Task<Explanation?> ExplanationAsync(
        this Session session, string key, string indicator, int? from, int? to, Func<string, bool> includes)
    {
        if (await RegionAsync(session, key) is not { } region)
        {
            return null;
        }

        var versions = await session.VersionsAsync(key, indicator);
        var later = to is { } last ? Find(last) : versions.LastOrDefault();
        var earlier = from is { } first ? Find(first) : versions.FindLast(one => one.Forecast.Version < later?.Forecast.Version);
        if (earlier is null || later is null)
        {
            var note = later is null ? "the series has no forecast yet" : "this is the first version";
            return new Explanation(region.Region, indicator, null, later?.Describe(), [], []) { Note = note };
        }

        var children = earlier.SeriesIndicator is null && later.SeriesIndicator is null
            ? await ChildrenAsync(session, key, earlier.Forecast, later.Forecast)
            : [];
        return Explainer.Explain(
            earlier, later, await CountsAsync(session, key), children.Where(one => includes(RegionKey.Of(one.Region))));

        ForecastVersion Find(int version) => versions.Find(one => one.Forecast.Version == version) ?? throw new InputException(
            $"{indicator} of {UserText.Quote(region.Region)} has no version {version}: "
            + (versions.Count == 0 ? "it has no forecast yet" : $"the versions are 1 to {versions.Count}"));
    }

    private static async Task<RegionRecord?> RegionAsync(Session session, string key) =>
        (await session.LoadRegionsAsync([key], _ => Series.UpToDate)).GetValueOrDefault(key);

    private static async Task<CountRecord> CountsAsync(Session session, string key)
    {
        // In this order, a count that is revised between the two queries is read twice and not missed. Its first reading is kept.
        var current = await session.QueryAsync<ReportedRow>(CurrentSql, new { key });
        var superseded = await session.QueryAsync<ReportedRow>(SupersededSql, new { key });
        var counts = current.Concat(superseded)
            .Select(row =>
                new PastCount(row.ToReported(), row.UntilVersion, row.Source, row.SubmissionId) { IsUndone = row.UndoneAt is not null })
            .DistinctBy(one => (one.Count, one.Reported.Since, one.Reported.Report.SubmissionKey))
            .OrderBy(one => one.Count, Count.CellOrder)
            .ThenBy(one => one.Reported.Report.At);
        return new CountRecord([.. counts], await session.PastHoldsAsync(key));
    }

    private static async Task<List<ChildChange>> ChildrenAsync(Session session, string key, ForecastPublished from, ForecastPublished to)
    {
        var (before, after) = (await SummedAsync(from), await SummedAsync(to));
        return
        [
            .. before.Keys.Union(after.Keys).Order(StringComparer.Ordinal)
                .Select(child => new ChildChange(child, before.GetValueOrDefault(child), after.GetValueOrDefault(child))),
        ];

        // A family is published at one instant.
        async Task<Dictionary<string, ForecastPublished>> SummedAsync(ForecastPublished sum) =>
            (await session.ChildForecastsAsync(key, sum.Indicator, sum.PublishedAt.UtcDateTime))
            .Where(child => child.Reconciliation?.WithParent is Fit.AddsUp or Fit.PartialSum)
            .ToDictionary(child => child.Region);
    }

    private sealed record ReportedRow : CountRow
    {
        public int? UntilVersion { get; init; }
        public string? Source { get; init; }
        public string? SubmissionId { get; init; }
        public DateTime? UndoneAt { get; init; }
    }
}
