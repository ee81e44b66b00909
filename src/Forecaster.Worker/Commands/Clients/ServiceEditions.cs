using Forecaster.Core.Editions;
using Forecaster.Service.Editions;
using Forecaster.Web.Routes;

namespace Forecaster.Worker.Commands.Clients;

internal sealed class ServiceEditions(ServiceConnection connection, CancellationToken cancellation) : IEditionClient
{
    private const string All = "/v1/editions";

    public async Task<IReadOnlyList<ListedEdition>> ListAsync() => (await connection.GetAsync<EditionList>(All, cancellation)).Items;

    public Task<ListedEdition> DraftAsync(DraftRequest request) => connection.PostAsync<ListedEdition>(All, request, cancellation);

    public Task<ListedEdition> ReleaseAsync(string name, ReleaseRequest request) =>
        connection.PostAsync<ListedEdition>(Route(name, "release"), request, cancellation);

    public Task<ListedEdition> WithdrawAsync(string name, WithdrawalRequest request) =>
        connection.PostAsync<ListedEdition>(Route(name, "withdraw"), request, cancellation);

    public Task<ListedEdition> DiscardAsync(string name) =>
        connection.PostAsync<ListedEdition>(Route(name, "discard"), new(), cancellation);

    public async Task<Func<Stream, Task>> ReportAsync(string name, string format)
    {
        var file = await connection.DownloadAsync(Route(name, $"report?format={format}"), cancellation);
        return output => output.WriteAsync(file, cancellation).AsTask();
    }

    public async Task<IReadOnlyList<EditionError>> EvaluateAsync(string name) =>
        (await connection.GetAsync<EditionErrors>(Route(name, "evaluation"), cancellation)).Items;

    private static string Route(string name, string ending) => $"{All}/{Uri.EscapeDataString(name)}/{ending}";
}
