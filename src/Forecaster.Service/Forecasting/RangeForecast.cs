using System.Data.Common;
using Forecaster.Core.Families;
using Forecaster.Core.Regions;
using Forecaster.Storage.Browsing;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Forecasts;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Runs;

namespace Forecaster.Service.Forecasting;

/// <summary>The forecasts for a range of roots, ready to be saved.</summary>
/// <param name="Records">The regions that have neither a parent nor children.</param>
/// <param name="Alone">What those regions give.</param>
/// <param name="Families">The other regions. Null where the range could not be forecast.</param>
internal sealed record RangeForecast(List<RegionRecord> Records, PartForecast Alone, PartFamilies? Families)
{
    /// <summary>
    /// Forecasts a part as one range. If that fails, as on a row that cannot be read, each root is a range of its own,
    /// so that the failure stays with one family and the run still ends.
    /// </summary>
    public static async Task<List<RangeForecast>> OfPartAsync(PartContext context, RunPartRow part)
    {
        try
        {
            return [await OfAsync(context, part)];
        }
        catch (Exception exception) when (WouldRecur(exception))
        {
            var ranges = new List<RangeForecast>();
            foreach (var root in await context.Database.ReadAsync(session => session.RootKeysAsync(part)))
            {
                ranges.Add(await OfRootAsync(context, part with { Roots = root }));
            }

            return ranges;
        }
    }

    private static bool WouldRecur(Exception exception) =>
        exception is not (DbException or StoreConflictException) && exception.GetBaseException() is not OutOfMemoryException;

    private static async Task<RangeForecast> OfRootAsync(PartContext context, RunPartRow root)
    {
        try
        {
            return await OfAsync(context, root);
        }
        catch (Exception exception) when (WouldRecur(exception))
        {
            var series = await context.Database.ReadAsync(async session =>
                await session.SeriesOfAsync([root.Roots!, .. (await session.FamiliesAsync(root)).Children.SelectMany(one => one.Value)]));
            var reason = $"the region, or one in its family, could not be read or forecast: {exception.Message}";
            var failed = new PartForecast(context.Run, context.Clock.GetUtcNow());
            failed.Failures.AddRange(series.SelectMany(region => region.Select(one =>
                new FailureRow(context.Run.RunId, region.Key, one.Indicator, reason))));
            return new RangeForecast([], failed, Families: null);
        }
    }

    private static async Task<RangeForecast> OfAsync(PartContext context, RunPartRow range)
    {
        // Versions before states: if another run publishes newer counts in between, this one conflicts instead of undoing it.
        var listed = range.Roots is null ? null : ChangeLog.Split(range.Roots);
        var (versions, roots, related) = await context.Database.ReadAsync(async session => (
            await (listed is null ? session.LatestVersionsAsync(range.AfterKey, range.LastKey) : session.LatestVersionsAsync(listed)),
            await (listed is null
                ? session.LoadRootsAsync(range.AfterKey, range.LastKey)
                : session.LoadRegionsAsync(listed, RegionForecasts.FirstYearNeeded)),
            await session.FamiliesAsync(range)));
        var records = roots.Values.Where(root => root.Parent is null && !related.Children.ContainsKey(root.Key))
            .OrderBy(root => root.Key, StringComparer.Ordinal)
            .ToList();
        var families = await PartFamilies.ForecastAsync(context, related);

        var latest = versions.ToLookup(row => row.RegionKey);
        await context.PrepareAsync(records);
        var alone = new PartForecast(context.Run, context.Clock.GetUtcNow());
        foreach (var region in records)
        {
            alone.Add(region, Reconciler.Alone(region, RegionForecasts.Of(region, context.Run.Horizon, context.Usual)), latest[region.Key]);
        }

        return new RangeForecast(records, alone, families);
    }
}
