using Forecaster.Contracts;
using Forecaster.Core.Questions;
using Forecaster.Service.Review;
using Forecaster.Storage.Browsing;
using Forecaster.Storage.Review;
using Forecaster.Storage.Submissions;

namespace Forecaster.Worker.Commands.Clients;

/// <summary>
/// What a command can ask of the record, wherever that is. <see cref="LocalClient"/> opens the store itself, and
/// <see cref="ServiceClient"/> asks a running service over HTTP. A list is shorter than its limit only if it has no more items.
/// </summary>
internal interface IClient : ISubmitter
{
    IEditionClient Editions(CancellationToken cancellation);

    Task<bool> HasRegionAsync(string regionKey, CancellationToken cancellation);

    /// <summary>By region and year.</summary>
    /// <param name="region">As the user spelt it. Null for all regions.</param>
    Task<IReadOnlyList<HeldCount>> HoldsAsync(string? region, int limit, CancellationToken cancellation);

    /// <summary>The newest first.</summary>
    /// <param name="region">As the user spelt it. Null for all regions.</param>
    Task<IReadOnlyList<Confirmation>> ConfirmationsAsync(string? region, int limit, CancellationToken cancellation);

    /// <summary>The newest first.</summary>
    Task<IReadOnlyList<ListedSubmission>> SubmissionsAsync(int limit, CancellationToken cancellation);

    Task<IReadOnlyList<Confirmation>> ConfirmAsync(ConfirmRequest request, CancellationToken cancellation);

    Task<IReadOnlyList<Confirmation>> UnconfirmAsync(ConfirmRequest request, CancellationToken cancellation);

    /// <summary>What waits for a person, the most pressing first.</summary>
    Task<IReadOnlyList<Concern>> ConcernsAsync(int limit, CancellationToken cancellation);

    Task<ListedSubmission> UndoAsync(UndoRequest request, CancellationToken cancellation);

    Task<TargetChance> ProbabilityAsync(
        string region, string indicator, Target target, string? scenario, CancellationToken cancellation);

    /// <inheritdoc cref="Surprises.SurprisesAsync"/>
    Task<IReadOnlyList<Surprise>> SurprisesAsync(string parent, string indicator, CancellationToken cancellation);

    /// <summary>The forecast of the sum of some regions.</summary>
    Task<ForecastPublished> TotalAsync(
        IReadOnlyList<string> regions, string indicator, string? scenario, CancellationToken cancellation);
}
