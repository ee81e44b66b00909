using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Diagnostics;
using Forecaster.Core.Inputs;
using Forecaster.Core.Pipeline;
using Forecaster.Core.Regions;
using Forecaster.Service.Review;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Runs;

namespace Forecaster.Service.Forecasting;

/// <param name="Forecast">Absent where the series would have none.</param>
/// <param name="Failure">Why it would fail.</param>
/// <param name="WithFamily">False where the family is too large to try, so that its siblings and parents have had no bearing on it.</param>
/// <remarks>Its name is in the published OpenAPI document.</remarks>
internal sealed record TriedForecast(ForecastPublished? Forecast, string? Failure, IReadOnlyList<string> Notes, bool WithFamily);

/// <summary>What the next run would publish for a series, were a submission stored. Nothing is written.</summary>
internal sealed class WhatIf(Database database, ReviewOptions review, RunOptions runs, TimeProvider clock)
{
    private const int MostRegions = 5000;

    /// <param name="choices">Models and assumptions, of that region alone.</param>
    /// <exception cref="InputException">An entry would be rejected, or is another region's.</exception>
    /// <exception cref="RefusalException">The region is unknown, or has too many within it.</exception>
    public async Task<TriedForecast> ForecastAsync(
        string key, string indicator, Submission choices, Audience audience, CancellationToken cancellation)
    {
        var named = choices.Models.Select(one => one.Region).Concat((choices.Assumptions ?? []).Select(one => one.Region));
        if (choices is not { Measurements: [], Regions: [] } || named.Any(region => RegionKey.Of(region) != key))
        {
            throw new InputException("only models and assumptions can be tried, and only those of the region that is asked for");
        }

        var (records, withFamily) = await database.ReadAsync(session => LoadAsync(session, key), cancellation);
        var receipt = new MemoryStore(records).Take(choices, clock.GetUtcNow());
        if (receipt.Rejected is [var first, ..])
        {
            throw new InputException(first.Reason);
        }

        var usual = await database.ReadAsync(
            async session =>
            {
                await new InputPreparation(review.Hold).PrepareAsync(new StoredRegions(session), records);
                return UsualOrigins.Of(await session.LastYearsAsync());
            },
            cancellation);
        var made = ForecastPipeline.Run(FamilyInputs.Of(records), new(runs.Horizon, usual)).First(one => one.Region.Key == key);
        return new TriedForecast(made.Find(indicator)?.ToMessage(audience), made.FailureOf(indicator)?.Reason, receipt.Notes, withFamily);
    }

    private static async Task<(List<RegionRecord>, bool WithFamily)> LoadAsync(Session session, string key)
    {
        var line = await session.LoadRegionsAsync([key], _ => Series.Replay);
        var region = line.GetValueOrDefault(key)
            ?? throw new RefusalException(RefusalKind.Unknown, $"there is no region {UserText.Quote(key)}");
        await session.LoadAncestorsAsync(line, [region.Parent], _ => Series.Replay);
        var family = await WithinAsync(session, Hierarchy.Lineage(region, line).Last().Key);
        var keys = family ?? await WithinAsync(session, key)
            ?? throw new RefusalException(RefusalKind.TooLarge, $"more than {MostRegions} regions lie within it, which is too many to try");
        return ([.. (await session.LoadRegionsAsync(keys, _ => Series.Replay)).Values], family is not null);
    }

    /// <returns>The keys of a region and its descendants, or null if they are too many.</returns>
    private static async Task<List<string>?> WithinAsync(Session session, string head)
    {
        var keys = new List<string>();
        await Hierarchy.WalkAsync([head], async level =>
        {
            keys.AddRange(level);
            return keys.Count > MostRegions ? [] : await session.ChildKeysAsync(level);
        });
        return keys.Count > MostRegions ? null : keys;
    }
}
