using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Inputs;
using Forecaster.Core.Pipeline;
using Forecaster.Core.Regions;
using Forecaster.Service.Review;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Runs;

namespace Forecaster.Service.Forecasting;

/// <summary>Reads the pipeline's inputs from the store, for one part of a run.</summary>
internal sealed class StoredInputs(Database database, RunRow run, ReviewOptions review, MemoryLimit memory, TimeProvider clock)
{
    // A thousand regions with totals alone are loaded at once, and fewer that have sexes and ages.
    private const int UsualCounts = 40, CountsAtOnce = 1000 * UsualCounts;

    private static readonly TimeSpan BetweenHeartbeats = TimeSpan.FromSeconds(5);

    // One for the whole part, so that what a large family's regions need of their relatives is read once.
    private readonly InputPreparation preparation = new(review.Hold);
    private DateTimeOffset lastHeartbeat = clock.GetUtcNow();

    /// <summary>
    /// One family may be the whole store, so its regions are loaded only as the pipeline asks for them, and their keys are dropped too.
    /// Reading the batches blocks the thread.
    /// </summary>
    /// <exception cref="InputException">They would not fit in this worker's memory.</exception>
    public async Task<FamilyInputs> FamiliesAsync(Hierarchy<RegionLink> families, Horizon horizon)
    {
        var keys = families.SiblingGroups().Select(siblings => siblings.Select(link => link.Key));
        var batches = new Queue<List<string>>(FamilyInputs.Batch(keys, ForecastRuns.RegionsInPart));
        var grouped = await database.ReadAsync(session => session.GroupedAsync(batches.SelectMany(batch => batch)));
        memory.Check(grouped.Values, horizon);
        return new FamilyInputs(Drain());

        IEnumerable<IEnumerable<RegionRecord>> Drain()
        {
            while (batches.TryDequeue(out var batch))
            {
                yield return batch.ChunksByWeight(key => grouped.GetValueOrDefault(key)?.Counts ?? UsualCounts, CountsAtOnce)
                    .SelectMany(chunk => database.RetryAsync(() => LoadAsync(chunk), CancellationToken.None).GetAwaiter().GetResult());
            }
        }
    }

    /// <summary>Prepares and corrects loaded regions. Only a series whose holds or model's version have changed is replayed.</summary>
    public async Task PrepareAsync(List<RegionRecord> records)
    {
        await database.ReadAsync(session => preparation.PrepareAsync(new StoredRegions(session), records));
        records.AsParallel().ForAll(record => record.Correct());
        foreach (var record in records)
        {
            // The run saves what it has changed, and its forecasts rest on that.
            record.StatesVersion = record.HasChanges ? record.Version + 1 : record.StatesVersion;
        }
    }

    private async Task<List<RegionRecord>> LoadAsync(List<string> keys)
    {
        var loaded = await database.ReadAsync(session => session.LoadRegionsAsync(keys, BaseForecasts.FirstYearNeededInFamily));
        var records = loaded.Values.ToList();
        await PrepareAsync(records);
        if (records.Exists(record => record.HasChanges))
        {
            await database.WriteAsync(session => session.SaveRegionsAsync(records));
        }

        // Without a heartbeat, another worker would take the run for stalled, and start on the same family.
        if (clock.GetUtcNow() - lastHeartbeat > BetweenHeartbeats)
        {
            lastHeartbeat = clock.GetUtcNow();
            await database.WriteAsync(session => session.MarkProgressAsync(run.RunId, Instant.From(lastHeartbeat)));
        }

        return records;
    }
}
