using System.Collections.Concurrent;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Inputs;
using Forecaster.Service.Health;
using Forecaster.Service.Publishing;
using Forecaster.Service.Review;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Events;
using Forecaster.Storage.Forecasts;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Runs;

namespace Forecaster.Service.Forecasting;

/// <summary>The steps of a forecast run. Any worker may take any step, and a step that is taken twice counts once.</summary>
internal sealed partial class ForecastRuns(
    Database database, Outbox outbox, ReviewOptions review, MemoryLimit memory, TimeProvider clock, Telemetry telemetry,
    ILogger<ForecastRuns> logger)
{
    public const int RegionsInPart = 500;

    // The rows and events of so many points are made at once. They take about 1 KB each.
    private const int PointsAtOnce = 10_000;

    // A part with a large family takes long enough to look stalled, and this worker must not start on it a second time.
    private readonly ConcurrentDictionary<(string RunId, int Part), Lazy<Task>> inHand = [];

    /// <returns>Null where the occasion already has its run.</returns>
    public Task<RunRow?> StartAsync(RunRequest request, CancellationToken cancellation) => database.RetryAsync(
        async () =>
        {
            await database.RedateFutureRunsAsync(Instant.From(clock.GetUtcNow()), cancellation);
            if (await database.ReadAsync(session => session.RunByKeyAsync(request.Key), cancellation) is not null)
            {
                return null;
            }

            await SettleSuccessorsAsync(cancellation);
            var run = new RunRow
            {
                RunId = Guid.CreateVersion7().ToString(),
                RunKey = request.Key,
                DueAt = Instant.From(request.DueAt),
                Horizon = request.Horizon.Years,
                UntilYear = request.Horizon.Until,
                OnlyChanged = request.OnlyChanged,
                Basis = RunPlanner.Basis(review),
                StartedAt = Instant.From(clock.GetUtcNow()),
            };
            var planned = await database.ReadAsync(session => RunPlanner.PlanAsync(session, run), cancellation);
            await database.WriteAsync(session => session.AddRunAsync(planned.Run, planned.Parts, planned.Changes), cancellation);
            return (RunRow?)planned.Run;
        },
        cancellation);

    /// <summary>Does in this process whatever is left of a run.</summary>
    /// <param name="stopping">Stops it between parts.</param>
    public async Task<RunRow> FinishAsync(string runId, CancellationToken stopping)
    {
        // Two at a time, so that one part is computed while the other is written.
        var parts = await database.ReadAsync(session => session.PendingPartsAsync(runId), stopping);
        var options = new ParallelOptions { MaxDegreeOfParallelism = 2, CancellationToken = stopping };
        await Parallel.ForEachAsync(parts, options, async (part, _) => await ForecastPartAsync(runId, part));
        await TryCompleteAsync(runId);
        return (await database.ReadAsync(session => session.RunAsync(runId), stopping))!;
    }

    /// <summary>Forecasts a part's regions from their stored states, and commits the new versions with their events.</summary>
    public async Task ForecastPartAsync(string runId, int part)
    {
        using var activity = Telemetry.Traces.StartActivity("forecast")?.AddTag("forecaster.run", runId).AddTag("forecaster.part", part);
        var work = new Lazy<Task>(() => database.RetryAsync(() => AttemptPartAsync(runId, part), CancellationToken.None));
        try
        {
            await inHand.GetOrAdd((runId, part), work).Value;
        }
        finally
        {
            inHand.TryRemove(new((runId, part), work));
        }

        outbox.Wake();
    }

    /// <summary>Publishes <c>run.completed</c> if no part is left.</summary>
    public async Task TryCompleteAsync(string runId)
    {
        var completed = await database.WriteAsync(session => CompleteAsync(session, runId));
        if (completed is not null)
        {
            outbox.Wake();
            telemetry.Count(completed);
            LogCompleted(runId, completed.Published, completed.Changed, completed.Failed);
        }
    }

    /// <summary>It comes before the plan of a run or a draft, since a successor that takes a parent joins a family.</summary>
    public async Task SettleSuccessorsAsync(CancellationToken cancellation)
    {
        try
        {
            var records = await database.ReadAsync(session => SuccessorChoices.SettleAsync(new StoredRegions(session)), cancellation);
            if (records.Where(record => record.HasChanges).ToList() is [_, ..] changed)
            {
                changed.AsParallel().ForAll(record => record.Correct());
                await database.WriteAsync(session => session.SaveRegionsAsync(changed), cancellation);
            }
        }
        catch (Exception exception) when (PartForecaster.WouldRecur(exception))
        {
            // A row that cannot be read fails its own family, later in the run, and must not stop the others.
            LogUnsettled(exception);
        }
    }

    private async Task<RunRow?> CompleteAsync(Session session, string runId)
    {
        var now = clock.GetUtcNow();
        var run = await session.TryCompleteRunAsync(runId, Instant.From(now));
        if (run is { CompletedAt: { } completedAt })
        {
            // A run completes once, so its own id serves for the event.
            var last = await session.LastChangeAsync();
            var message = new RunCompleted
            {
                EventId = Guid.Parse(run.RunId),
                RunId = Guid.Parse(run.RunId),
                DueAt = Instant.ToOffset(run.DueAt),
                CompletedAt = Instant.ToOffset(completedAt),
                Published = run.Published,
                Changed = run.Changed,
                Failed = run.Failed,
                Sequence = last.Sequence,
                Cursor = $"{last}",
            };
            await outbox.AddAsync(session, [outbox.Row(Topology.RunCompletedKey, message.EventId, message, now)]);
        }

        return run;
    }

    private async Task<bool> AttemptPartAsync(string runId, int number)
    {
        var (part, run) = await database.ReadAsync(async session =>
            (await session.PendingPartAsync(runId, number), await session.RunAsync(runId)));
        if (part is null || run is null)
        {
            return false;
        }

        var ranges = await new PartForecaster(database, run, review, memory, clock).ForecastAsync(part);
        var now = clock.GetUtcNow();
        var events = ranges.ConvertAll(range => Events(range.Alone, now));
        var (published, changed, failures) = (0, 0, new List<FailureRow>());
        await database.WriteAsync(async session =>
        {
            (published, changed, failures) = (0, 0, []);
            await session.TakePartAsync(part);
            foreach (var (range, itsEvents) in ranges.Zip(events))
            {
                await session.SaveRegionsAsync(range.LoneRegions);
                await SaveAsync(session, range.Alone, itsEvents);

                // A family is saved in this one transaction, so that no reader sees half of it, but its rows are made a chunk at a time.
                foreach (var chunk in range.Families.ChunksByWeight(one =>
                    Math.Max(one.Points, PointsAtOnce / RegionsInPart), PointsAtOnce))
                {
                    var more = new Publication(run, now);
                    more.Add(chunk, await session.LatestVersionsAsync(chunk.Select(one => one.Region.Key)));
                    await SaveAsync(session, more, Events(more, now));
                }
            }

            await session.TallyPartAsync(part, published, changed, failures, RunPlanner.Basis(review), Instant.From(clock.GetUtcNow()));
        });
        foreach (var failure in failures.Take(10))
        {
            LogFailed(failure.Indicator, failure.RegionKey, failure.Reason);
        }

        return true;

        async Task SaveAsync(Session session, Publication result, List<EventRow> rows)
        {
            await session.AddVersionsAsync(result.NewVersions);
            await session.AddLabelsAsync(result.NewLabels);
            await outbox.AddAsync(session, await NumberedAsync(session, result, rows));
            (published, changed) = (published + rows.Count, changed + result.NewVersions.Count);
            failures.AddRange(result.Failures);
        }
    }

    // The numbers are known only inside the transaction. The rest of each body has been written before, so as not to hold others up.
    private static async Task<List<EventRow>> NumberedAsync(Session session, Publication result, List<EventRow> events)
    {
        var positions = result.Changes is [] ? [] : await session.AddChangesAsync(result.Changes.ConvertAll(change => change.Row));
        var numbered = events.ToList();
        foreach (var (i, (place, _)) in result.Changes.Index())
        {
            var (before, own) = (positions[i], positions[i + 1]);
            numbered[place] = Outbox.WithFields(events[place], new ChangeFields(own.Sequence, $"{own}", $"{before}"));
        }

        return numbered;
    }

    private List<EventRow> Events(Publication result, DateTimeOffset now) =>
        result.Published.ConvertAll(one => outbox.Row(Topology.ForecastPublishedKey(one.Indicator), one.EventId, one, now));

    [LoggerMessage(LogLevel.Information, "Run {RunId} published {Published} series: {Changed} changed and {Failed} failed")]
    private partial void LogCompleted(string runId, int published, int changed, int failed);

    [LoggerMessage(LogLevel.Warning, "No forecast of {Indicator} for {Region}: {Reason}")]
    private partial void LogFailed(string indicator, string region, string reason);

    [LoggerMessage(LogLevel.Warning, "Successors could not be given their predecessors' parents, models and assumptions")]
    private partial void LogUnsettled(Exception exception);

    /// <summary>The last fields of a <see cref="ForecastPublished"/>.</summary>
    private sealed record ChangeFields(long Sequence, string Cursor, string PreviousCursor);
}
