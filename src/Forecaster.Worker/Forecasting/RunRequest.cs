using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Forecasting;

/// <param name="Key">Names the occasion. There is one run for each key.</param>
internal sealed record RunRequest(string Key, DateTimeOffset DueAt, int Horizon, bool OnlyChanged)
{
    public static RunRequest Scheduled(DateTimeOffset dueAt, Settings settings) =>
        new($"schedule:{dueAt.UtcDateTime:s}Z", dueAt, settings.Horizon, settings.OnlyChanged);

    public static RunRequest Manual(DateTimeOffset now, Settings settings) =>
        new($"manual:{Guid.CreateVersion7(now)}", now, settings.Horizon, settings.OnlyChanged);
}
