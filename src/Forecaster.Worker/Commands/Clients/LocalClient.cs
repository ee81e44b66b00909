using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Questions;
using Forecaster.Core.Regions;
using Forecaster.Service.Ingestion;
using Forecaster.Service.Review;
using Forecaster.Storage.Browsing;
using Forecaster.Storage.Regions;
using Forecaster.Storage.Review;
using Forecaster.Storage.Submissions;
using Forecaster.Worker.Commands.Store;

namespace Forecaster.Worker.Commands.Clients;

/// <summary>Does a command's work on the store itself, as the user of the command line.</summary>
/// <param name="store">Is closed with the client.</param>
internal sealed class LocalClient(LocalStore store) : IClient
{
    public async Task<SubmissionProcessed> SubmitAsync(Submission submission, CancellationToken cancellation)
    {
        var receipt = await store.IngestAsync(IncomingSubmission.From(submission, TimeProvider.System.GetUtcNow()), cancellation);
        await store.SendEventsAsync(cancellation);
        return receipt;
    }

    public async Task<bool> HasRegionAsync(string regionKey, CancellationToken cancellation) =>
        (await store.Database.ReadAsync(session => session.LoadRegionsAsync([regionKey], _ => Series.UpToDate), cancellation)).Count > 0;

    public async Task<IReadOnlyList<HeldCount>> HoldsAsync(string? region, int limit, CancellationToken cancellation)
    {
        var includes = RegionFilter(region);
        return (await store.Database.ReadAsync(session => session.HeldCountsAsync(includes, limit), cancellation)).Items;
    }

    public async Task<IReadOnlyList<Confirmation>> ConfirmationsAsync(string? region, int limit, CancellationToken cancellation)
    {
        var includes = RegionFilter(region);
        return (await store.Database.ReadAsync(session => session.ConfirmationsAsync(includes, limit), cancellation)).Items;
    }

    public async Task<IReadOnlyList<ListedSubmission>> SubmissionsAsync(int limit, CancellationToken cancellation) =>
        (await store.Database.ReadAsync(session => session.RecentSubmissionsAsync(limit), cancellation)).Items;

    public async Task<IReadOnlyList<Confirmation>> ConfirmAsync(ConfirmRequest request, CancellationToken cancellation) =>
        await store.Confirmer.ConfirmAsync(request, LocalStore.User, cancellation);

    public async Task<IReadOnlyList<Confirmation>> UnconfirmAsync(ConfirmRequest request, CancellationToken cancellation) =>
        await store.Confirmer.UnconfirmAsync(request, LocalStore.User, cancellation);

    public async Task<IReadOnlyList<Concern>> ConcernsAsync(int limit, CancellationToken cancellation) => await store.Database.ReadAsync(
        async session => await session.WithSendersAsync((await session.ConcernsAsync(_ => true)).Take(limit), scope: null), cancellation);

    public Task<ListedSubmission> UndoAsync(UndoRequest request, CancellationToken cancellation) =>
        store.Undoer.UndoAsync(request, LocalStore.User, cancellation);

    public Task<TargetChance> ProbabilityAsync(
        string region, string indicator, Target target, string? scenario, CancellationToken cancellation) =>
        store.Scenarios.ProbabilityAsync(region, indicator, target, scenario, LocalStore.User, cancellation);

    public Task<ForecastPublished> TotalAsync(
        IReadOnlyList<string> regions, string indicator, string? scenario, CancellationToken cancellation) =>
        store.Scenarios.TotalAsync(regions, indicator, scenario, LocalStore.User, cancellation);

    public async Task<IReadOnlyList<Surprise>> SurprisesAsync(string parent, string indicator, CancellationToken cancellation) =>
        await store.Database.ReadAsync(session => session.SurprisesAsync(RegionKey.Parse(parent), indicator, _ => true), cancellation);

    public IEditionClient Editions(CancellationToken cancellation) => new LocalEditions(store, cancellation);

    public void Dispose() => store.Dispose();

    private static Func<string, bool> RegionFilter(string? region) => region is null ? _ => true : RegionKey.Parse(region).Equals;
}
