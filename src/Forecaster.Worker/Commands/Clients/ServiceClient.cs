using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Core.Questions;
using Forecaster.Files.Output;
using Forecaster.Service.Review;
using Forecaster.Storage.Browsing;
using Forecaster.Storage.Review;
using Forecaster.Storage.Submissions;
using Forecaster.Web.Requests;
using Forecaster.Web.Routes;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Clients;

/// <summary>Asks a running service to do a command's work, through its HTTP routes.</summary>
/// <exception cref="InputException">The address is not one.</exception>
internal sealed class ServiceClient(string url, Settings settings) : IClient
{
    private readonly ServiceConnection connection = new(url, settings);

    /// <summary>Whether submissions only get the receipts that they would get.</summary>
    public bool IsPreview { get; init; }

    public Task<SubmissionProcessed> SubmitAsync(Submission submission, CancellationToken cancellation) =>
        connection.PostAsync<SubmissionProcessed>(IsPreview ? "/v1/submissions/preview" : "/v1/submissions", submission, cancellation);

    public async Task<bool> HasRegionAsync(string regionKey, CancellationToken cancellation) =>
        (await connection.GetAsync<RegionList>($"/v1/regions?region={Uri.EscapeDataString(regionKey)}", cancellation)).Items.Count > 0;

    public Task<IReadOnlyList<HeldCount>> HoldsAsync(string? region, int limit, CancellationToken cancellation) =>
        ListAsync<HeldCount>("/v1/holds", region, limit, cancellation);

    public Task<IReadOnlyList<Confirmation>> ConfirmationsAsync(string? region, int limit, CancellationToken cancellation) =>
        ListAsync<Confirmation>("/v1/confirmations", region, limit, cancellation);

    public Task<IReadOnlyList<ListedSubmission>> SubmissionsAsync(int limit, CancellationToken cancellation) =>
        ListAsync<ListedSubmission>("/v1/submissions", region: null, limit, cancellation);

    public async Task<IReadOnlyList<Confirmation>> ConfirmAsync(ConfirmRequest request, CancellationToken cancellation) =>
        (await connection.PostAsync<ConfirmationList>("/v1/confirmations", request, cancellation)).Items;

    public async Task<IReadOnlyList<Confirmation>> UnconfirmAsync(ConfirmRequest request, CancellationToken cancellation) =>
        (await connection.PostAsync<ConfirmationList>("/v1/confirmations/undo", request, cancellation)).Items;

    public Task<IReadOnlyList<Concern>> ConcernsAsync(int limit, CancellationToken cancellation) =>
        ListAsync<Concern>("/v1/concerns", region: null, limit, cancellation);

    public Task<ListedSubmission> UndoAsync(UndoRequest request, CancellationToken cancellation) =>
        connection.PostAsync<ListedSubmission>("/v1/submissions/undo", request, cancellation);

    public Task<TargetChance> ProbabilityAsync(
        string region, string indicator, Target target, string? scenario, CancellationToken cancellation)
    {
        var limit = Uri.EscapeDataString(Rows.Text(target.Checked().AtMost ?? target.AtLeast));
        return connection.GetAsync<TargetChance>(
            $"/v1/probability?region={Uri.EscapeDataString(region)}&indicator={indicator}&year={target.Year}"
            + $"&{(target.AtMost is null ? "atLeast" : "atMost")}={limit}&per100k={target.IsPer100k}&scenario={scenario}",
            cancellation);
    }

    public Task<ForecastPublished> TotalAsync(
        IReadOnlyList<string> regions, string indicator, string? scenario, CancellationToken cancellation) =>
        connection.PostAsync<ForecastPublished>("/v1/total", new TotalRequest(regions, indicator, scenario), cancellation);

    public async Task<IReadOnlyList<Surprise>> SurprisesAsync(string parent, string indicator, CancellationToken cancellation) =>
        (await connection.GetAsync<SurpriseList>(
            $"/v1/surprises?parent={Uri.EscapeDataString(parent)}&indicator={indicator}", cancellation)).Items;

    public IEditionClient Editions(CancellationToken cancellation) => new ServiceEditions(connection, cancellation);

    public void Dispose() => connection.Dispose();

    /// <summary>Follows a route's pages until the limit is reached or the list ends.</summary>
    private async Task<IReadOnlyList<T>> ListAsync<T>(string route, string? region, int limit, CancellationToken cancellation)
    {
        var filter = region is null ? "" : $"&region={Uri.EscapeDataString(region)}";
        var items = new List<T>();
        for (var path = $"{route}?limit={Math.Min(limit, QueryValues.LargestPage)}{filter}"; path is not null && items.Count < limit;)
        {
            var page = await connection.GetAsync<Page<T>>(path, cancellation);
            items.AddRange(page.Items);
            path = page.Next;
        }

        return [.. items.Take(limit)];
    }

    private sealed record Page<T>(IReadOnlyList<T> Items, string? Next = null);
}
