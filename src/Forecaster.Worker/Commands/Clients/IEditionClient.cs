using Forecaster.Core.Editions;
using Forecaster.Service.Editions;

namespace Forecaster.Worker.Commands.Clients;

/// <summary>What a command can do with editions, in the store or through a running service.</summary>
internal interface IEditionClient
{
    /// <summary>The newest first.</summary>
    Task<IReadOnlyList<ListedEdition>> ListAsync();

    Task<ListedEdition> DraftAsync(DraftRequest request);

    Task<ListedEdition> ReleaseAsync(string name, ReleaseRequest request);

    Task<ListedEdition> WithdrawAsync(string name, WithdrawalRequest request);

    Task<ListedEdition> DiscardAsync(string name);

    /// <inheritdoc cref="EditionReader.ReportAsync"/>
    Task<Func<Stream, Task>> ReportAsync(string name, string format);

    Task<IReadOnlyList<EditionError>> EvaluateAsync(string name);
}
