using Forecaster.Core.Counts;

namespace Forecaster.Service.Forecasting;

/// <param name="Key">Names the occasion. There is one run for each key.</param>
internal sealed record RunRequest(string Key, DateTimeOffset DueAt, Horizon Horizon, bool OnlyChanged);

/// <summary>The settings that every run follows.</summary>
internal sealed record RunOptions(Schedule Schedule, int Horizon, bool OnlyChanged)
{
    public RunRequest Scheduled(DateTimeOffset dueAt) => new($"schedule:{dueAt.UtcDateTime:s}Z", dueAt, Horizon, OnlyChanged);

    /// <param name="all">Publishes the unchanged forecasts too.</param>
    /// <param name="until">The year to forecast up to, in place of the horizons.</param>
    public RunRequest Manual(DateTimeOffset now, bool all = false, int? until = null) =>
        new($"manual:{Guid.CreateVersion7(now)}", now, new(Horizon, until), OnlyChanged && !all);
}
