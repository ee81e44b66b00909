namespace Forecaster.Service.Forecasting;

/// <param name="Key">Names the occasion. There is one run for each key.</param>
internal sealed record RunRequest(string Key, DateTimeOffset DueAt, int Horizon, bool OnlyChanged);

/// <summary>The settings that every run follows.</summary>
internal sealed record RunOptions(Schedule Schedule, int Horizon, bool OnlyChanged)
{
    public RunRequest Scheduled(DateTimeOffset dueAt) => new($"schedule:{dueAt.UtcDateTime:s}Z", dueAt, Horizon, OnlyChanged);

    /// <param name="all">Publishes the unchanged forecasts too.</param>
    public RunRequest Manual(DateTimeOffset now, bool all = false) =>
        new($"manual:{Guid.CreateVersion7(now)}", now, Horizon, OnlyChanged && !all);
}
