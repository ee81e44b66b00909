using System.Data.Common;
using Forecaster.Core.Inputs;
using Forecaster.Core.Pipeline;
using Forecaster.Core.Regions;
using Forecaster.Service.Review;
using Forecaster.Storage.Browsing;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Forecasts;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Runs;

namespace Forecaster.Service.Forecasting;

/// <summary>The forecasts for a range of roots. All the computing is done, and they are ready to be saved.</summary>
/// <param name="LoneRegions">
/// Those with neither a parent nor children. Whatever the run changed in them is saved with their forecasts.
/// </param>
/// <param name="Alone">What those of them publish that have no sexes and ages.</param>
/// <param name="Families">The other regions. They may be too many, or too large, to set against their latest versions beforehand.</param>
internal sealed record RangeForecast(List<RegionRecord> LoneRegions, Publication Alone, IEnumerable<RegionForecasts> Families);

/// <summary>Puts one part of a run through the pipeline, outside any write transaction.</summary>
internal sealed class PartForecaster(Database database, RunRow run, ReviewOptions review, MemoryLimit memory, TimeProvider clock)
{
    private readonly StoredInputs inputs = new(database, run, review, memory, clock);
    private readonly PipelineSettings settings = RunPlanner.SettingsOf(run);

    /// <summary>
    /// Forecasts a part as one range. If that fails, as on a row that cannot be read or for lack of memory, each root is a range of its
    /// own, so that the failure stays with one family and the run still ends.
    /// </summary>
    public async Task<List<RangeForecast>> ForecastAsync(RunPartRow part)
    {
        try
        {
            return [await ForecastRangeAsync(part)];
        }
        catch (Exception exception) when (WouldRecur(exception))
        {
            var ranges = new List<RangeForecast>();
            foreach (var root in await database.ReadAsync(session => session.RootKeysAsync(part)))
            {
                ranges.Add(await ForecastRootAsync(part with { Roots = root }));
            }

            return ranges;
        }
    }

    /// <summary>Whether a failure lies in the data or in its size, and not in the store, so that waiting would not help.</summary>
    public static bool WouldRecur(Exception exception) =>
        exception is not (DbException or StoreConflictException or OperationCanceledException);

    private async Task<RangeForecast> ForecastRootAsync(RunPartRow root)
    {
        try
        {
            return await ForecastRangeAsync(root);
        }
        catch (Exception exception) when (WouldRecur(exception))
        {
            var family = (await database.ReadAsync(session => session.FamiliesAsync(root))).ParentsFirst().Select(link => link.Key);
            var series = await database.ReadAsync(session => session.SeriesOfAsync(family.Union([root.Roots!])));
            var reason = exception.GetBaseException() is OutOfMemoryException
                ? "the worker ran out of memory on the region's family. Give it more, or the family a shorter horizon"
                : $"the region, or one in its family, could not be read or forecast: {exception.Message}";
            var failed = new Publication(run, clock.GetUtcNow());
            failed.Failures.AddRange(series.SelectMany(region =>
                region.Select(one => new FailureRow(run.RunId, region.Key, one.Indicator, reason))));
            return new RangeForecast([], failed, []);
        }
    }

    private async Task<RangeForecast> ForecastRangeAsync(RunPartRow range)
    {
        // Versions before states: if another run publishes newer counts in between, this one conflicts instead of undoing it.
        var (listed, afterKey, lastKey) = (range.Roots is null ? null : ChangeLog.Split(range.Roots), range.AfterKey, range.LastKey);
        var (versions, roots) = await database.ReadAsync(async session => listed is null
            ? (await session.LatestVersionsAsync(afterKey, lastKey), await session.LoadRootsAsync(afterKey, lastKey))
            : (await session.LatestVersionsAsync(listed), await session.LoadRegionsAsync(listed, BaseForecasts.FirstYearNeededAlone)));
        var (heads, related) = await ReadFamiliesAsync(range);

        // On a thread of its own, since the pipeline blocks while its inputs are loaded.
        var families = heads.Count == 0 ? Enumerable.Empty<RegionForecasts>() : await Task.Factory.StartNew(
            () => ForecastPipeline.Run(related, settings), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        var lone = roots.Values.Where(root => root.Parent is null && !heads.Contains(root.Key))
            .OrderBy(root => root.Key, StringComparer.Ordinal).ToList();
        lone.ForEach(region => region.MayHaveChildren = false);
        await inputs.PrepareAsync(lone);
        var alone = new Publication(run, clock.GetUtcNow());
        var hasAges = ForecastPipeline.Run(new FamilyInputs([lone]), settings)
            .ToLookup(region => region.Forecasts.Any(one => one.Forecast.Ages is not null));
        alone.Add(hasAges[false], versions);
        return new RangeForecast(lone, alone, families.Concat([.. hasAges[true]]));
    }

    /// <returns>The keys of the roots that have children, and those roots' families.</returns>
    private async Task<(HashSet<string> Heads, FamilyInputs Inputs)> ReadFamiliesAsync(RunPartRow range)
    {
        var hierarchy = await database.ReadAsync(session => session.FamiliesAsync(range));
        return ([.. hierarchy.Roots.Select(root => root.Key)], await inputs.FamiliesAsync(hierarchy, settings.Horizon));
    }
}
