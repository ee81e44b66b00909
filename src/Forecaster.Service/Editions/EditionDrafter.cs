using System.Text.Json;
using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Core.Editions;
using Forecaster.Files.Editions;
using Forecaster.Files.Output;
using Forecaster.Files.Submissions;
using Forecaster.Service.Forecasting;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Editions;

namespace Forecaster.Service.Editions;

/// <summary>Forecasts a region's family under each scenario, from one reading of its counts, and freezes the region's part.</summary>
internal sealed class EditionDrafter(Database database, FamilyLoader loader, ForecastRuns runs, TimeProvider clock)
{
    /// <exception cref="InputException">The request is not valid, or gives no forecast.</exception>
    /// <exception cref="RefusalException">The name is taken, or the region is unknown.</exception>
    public async Task<ListedEdition> DraftAsync(DraftRequest request, Office office, CancellationToken cancellation)
    {
        request.Check();
        await database.ReadAsync(session => CheckNameIsFreeAsync(session, request.Name), cancellation);
        await runs.SettleSuccessorsAsync(cancellation);
        var key = RegionKey.Of(request.Region);
        var horizon = request.Until is null ? null : (Horizon?)new(Limits.DefaultHorizon, request.Until);
        var family = await loader.LoadAsync(await loader.RootOfAsync(key, cancellation), horizon, cancellation);
        var draft = await Draft.ForecastAsync(request, family, cancellation);
        var content = await database.ReadAsync(draft.ContentAsync, cancellation);
        content = content with { Backtest = draft.Backtest(content) };
        var forecasts = Frozen.Of(ForecastRows.Of(draft.Forecasts));
        (string, byte[])[] files =
        [
            (EditionStore.Content, Frozen.Of(content)), (EditionStore.ForecastRows, forecasts),
            (EditionStore.CountRows, Frozen.Of(draft.CountRows(content))),
        ];
        var row = new EditionRow
        {
            NameKey = request.Name.ToLowerInvariant(),
            Name = request.Name,
            EditionId = $"{Guid.NewGuid()}",
            State = EditionState.Draft,
            Summary = JsonSerializer.Serialize(content.Summary, MessageJson.Options),
            Checksum = Frozen.Checksum(Frozen.Rows(forecasts)),
            DraftedAt = Instant.From(clock.GetUtcNow()),
            DraftedBy = office.Name,
        };
        return await database.RetryAsync(() => database.WriteAsync(SaveAsync, cancellation), cancellation);

        async Task<ListedEdition> SaveAsync(Session session)
        {
            await CheckNameIsFreeAsync(session, request.Name);
            await session.AddEditionAsync(row, files);
            return row.ToListed() with { Warnings = content.Warnings };
        }
    }

    private static async Task CheckNameIsFreeAsync(Session session, string name)
    {
        if (await session.EditionAsync(name) is { } other)
        {
            var advice = EditionState.IsPublic(other.State) ? "it never changes, so choose another name" : "discard it to draft it again";
            throw new RefusalException(RefusalKind.Conflict, $"there is an edition {UserText.Quote(other.Name)} already: {advice}");
        }
    }
}
