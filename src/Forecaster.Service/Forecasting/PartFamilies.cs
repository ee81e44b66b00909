using Forecaster.Core;
using Forecaster.Core.Families;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Forecasts;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Runs;

namespace Forecaster.Service.Forecasting;

/// <summary>
/// The regions of a part that have parents or children. One family may be the whole store, so states are read, and versions
/// and events are made, a few hundred regions at a time. Only the forecasts' numbers are held for all of them at once.
/// </summary>
internal sealed class PartFamilies(IEnumerable<FamilyMember> reconciled)
{
    private static readonly TimeSpan BetweenSignsOfLife = TimeSpan.FromSeconds(5);

    /// <param name="families">It is emptied as the work goes on, to free the keys.</param>
    public static async Task<PartFamilies> ForecastAsync(PartContext context, Families families)
    {
        var (database, run, clock) = (context.Database, context.Run, context.Clock);
        var gathered = new GatheredFamilies(families.Children.Keys, families.Heads);
        var lastSign = clock.GetUtcNow();
        foreach (var siblings in WholeSiblings(families))
        {
            var members = new List<FamilyMember>(siblings.Count);
            foreach (var chunk in siblings.Chunk(2 * ForecastRuns.RegionsInPart))
            {
                members.AddRange(await database.RetryAsync(() => ForecastAsync(context, chunk), CancellationToken.None));
                if (clock.GetUtcNow() - lastSign > BetweenSignsOfLife)
                {
                    // Or else another worker would take the run for stalled, and start on the same family.
                    lastSign = clock.GetUtcNow();
                    await database.WriteAsync(session => session.MarkProgressAsync(run.RunId, Instant.From(lastSign)));
                }
            }

            gathered.Add(members);
        }

        return new PartFamilies(gathered.Reconcile());
    }

    /// <summary>Sets the forecasts against their latest versions, in one transaction, so that no reader sees half a family.</summary>
    /// <exception cref="StoreConflictException">Another run has published later counts in the meantime.</exception>
    public async IAsyncEnumerable<PartForecast> CompareAsync(Session session, RunRow run, DateTimeOffset now)
    {
        foreach (var chunk in reconciled.Chunk(ForecastRuns.RegionsInPart))
        {
            var latest = (await session.LatestVersionsAsync(chunk.Select(member => member.Region.Key))).ToLookup(row => row.RegionKey);
            var result = new PartForecast(run, now);
            foreach (var (region, forecasts) in chunk)
            {
                if (latest[region.Key].Any(row => row.RegionVersion > region.StatesVersion))
                {
                    throw new StoreConflictException();
                }

                result.Add(region, forecasts, latest[region.Key]);
            }

            yield return result;
        }
    }

    /// <summary>The keys, a few hundred at a time. Siblings are pooled, and so come together.</summary>
    private static IEnumerable<List<string>> WholeSiblings(Families families)
    {
        var keys = families.Heads.ToList();
        foreach (var parent in families.Children.Keys.Order(StringComparer.Ordinal))
        {
            if (keys.Count >= ForecastRuns.RegionsInPart)
            {
                yield return keys;
                keys = [];
            }

            families.Children.Remove(parent, out var children);
            keys.AddRange(children!);
        }

        yield return keys;
    }

    private static async Task<List<FamilyMember>> ForecastAsync(PartContext context, string[] keys)
    {
        var database = context.Database;
        var records = (await database.ReadAsync(session => session.LoadRegionsAsync(keys, FamilyMember.FirstYearNeeded))).Values.ToList();
        await context.PrepareAsync(records);
        if (records.Exists(record => record.HasChanges))
        {
            await database.WriteAsync(session => session.SaveRegionsAsync(records));
        }

        return [.. records.AsParallel().Select(record => FamilyMember.Of(record, context.Run.Horizon, context.Usual))];
    }
}
