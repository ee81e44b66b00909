using Forecaster.Core.Editions;
using Forecaster.Service.Editions;
using Forecaster.Worker.Commands.Store;

namespace Forecaster.Worker.Commands.Clients;

internal sealed class LocalEditions(LocalStore store, CancellationToken cancellation) : IEditionClient
{
    public async Task<IReadOnlyList<ListedEdition>> ListAsync() => await store.Editions(cancellation).ListAsync();

    public Task<ListedEdition> DraftAsync(DraftRequest request) => store.Drafter.DraftAsync(request, LocalStore.User, cancellation);

    public async Task<ListedEdition> ReleaseAsync(string name, ReleaseRequest request) =>
        await AnnouncedAsync(await store.Releases.ReleaseAsync(name, request, LocalStore.User, cancellation));

    public async Task<ListedEdition> WithdrawAsync(string name, WithdrawalRequest request) =>
        await AnnouncedAsync(await store.Releases.WithdrawAsync(name, request, LocalStore.User, cancellation));

    public Task<ListedEdition> DiscardAsync(string name) => store.Releases.DiscardAsync(name, cancellation);

    public Task<Func<Stream, Task>> ReportAsync(string name, string format) => store.Editions(cancellation).ReportAsync(name, format);

    public async Task<IReadOnlyList<EditionError>> EvaluateAsync(string name) => await store.Editions(cancellation).EvaluateAsync(name);

    private async Task<ListedEdition> AnnouncedAsync(ListedEdition edition)
    {
        await store.SendEventsAsync(cancellation);
        return edition;
    }
}
