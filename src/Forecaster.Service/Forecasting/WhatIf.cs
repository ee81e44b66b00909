using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Regions;
using Forecaster.Service.Review;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;

namespace Forecaster.Service.Forecasting;

/// <param name="Forecast">Absent where the series would have none.</param>
/// <param name="Failure">Why it would fail.</param>
/// <param name="WithFamily">False where the family is too large to try, so that siblings and parents have had no say.</param>
internal sealed record TriedForecast(ForecastPublished? Forecast, string? Failure, IReadOnlyList<string> Notes, bool WithFamily);

/// <summary>What the next run would publish for a series, were a submission stored. Its family is forecast in memory.</summary>
internal sealed class WhatIf(Database database, ReviewOptions review, RunOptions runs, TimeProvider clock)
{
    private const int MostRegions = 5000;

    /// <param name="choices">Models and assumptions, of that region alone.</param>
    /// <exception cref="InputException">An entry would be rejected, or is another region's.</exception>
    /// <exception cref="RefusalException">The region is unknown, or has too many within it.</exception>
    public async Task<TriedForecast> TryAsync(string key, string indicator, Submission choices, CancellationToken cancellation)
    {
        var named = choices.Models.Select(one => one.Region).Concat((choices.Assumptions ?? []).Select(one => one.Region));
        if (choices is not { Measurements: [], Regions: [] } || named.Any(region => RegionKey.Of(region) != key))
        {
            throw new InputException("only models and assumptions can be tried, and only those of the region that is asked for");
        }

        var (records, withFamily) = await database.ReadAsync(session => LoadAsync(session, key), cancellation);
        var store = new MemoryStore(records);
        var receipt = store.Take(choices, clock.GetUtcNow());
        if (receipt.Rejected is [var first, ..])
        {
            throw new InputException(first.Reason);
        }

        var (forecasts, failures) = store.Regions.Zip(store.Forecast(runs.Horizon, review.Hold)).First(one => one.First.Key == key).Second;
        return new TriedForecast(
            forecasts.FirstOrDefault(one => one.Forecast.Indicator == indicator)?.ToMessage(),
            failures.FirstOrDefault(one => one.Indicator == indicator)?.Reason,
            receipt.Notes,
            withFamily);
    }

    private static async Task<(List<RegionRecord>, bool WithFamily)> LoadAsync(Session session, string key)
    {
        var line = await session.LoadRegionsAsync([key], _ => Series.Replay);
        var region = line.GetValueOrDefault(key)
            ?? throw new RefusalException(RefusalKind.Unknown, $"there is no region {UserText.Quote(key)}");
        await session.LoadAncestorsAsync(line, [region.Parent], _ => Series.Replay);
        var family = await WithinAsync(session, line.Values.First(one => one.Parent is null).Key);
        var keys = family ?? await WithinAsync(session, key)
            ?? throw new RefusalException(RefusalKind.TooLarge, $"more than {MostRegions} regions lie within it, which is too many to try");
        var records = await session.LoadRegionsAsync(keys, _ => Series.Replay);
        if (family is null)
        {
            records[key].Details = records[key].Details with { Parent = null };
        }

        return ([.. records.Values], family is not null);
    }

    /// <returns>The keys of a region and its descendants, or null if they are too many.</returns>
    private static async Task<List<string>?> WithinAsync(Session session, string head)
    {
        var keys = new List<string>();
        for (List<string> level = [head]; level is not []; level = (await session.ChildKeysAsync(level)).ConvertAll(row => row.RegionKey))
        {
            keys.AddRange(level);
            if (keys.Count > MostRegions)
            {
                return null;
            }
        }

        return keys;
    }
}
