using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Forecaster.Service.Health;

/// <summary>
/// Tracks an outage of one dependency, and paces the retries with exponential backoff. It logs the start of the outage, a periodic
/// reminder, and its end.
/// </summary>
internal sealed partial class Outage(string subject, TimeProvider clock, ILogger logger)
{
    private static readonly TimeSpan ReminderInterval = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan InitialBackoff = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan MaxBackoff = TimeSpan.FromSeconds(5);

    private readonly Lock gate = new();
    private DateTimeOffset startedAt;
    private DateTimeOffset loggedAt;
    private int failures;

    /// <summary>
    /// The cause of the current outage, or null if there is none. The readiness endpoint shows it to anyone, so it must name no host and no
    /// account.
    /// </summary>
    public string? Cause { get; private set; }

    /// <summary>Records a failed attempt, which starts an outage or continues one.</summary>
    /// <param name="detail">Goes only to the log, so it may name hosts and accounts.</param>
    public void Note(string cause, string detail)
    {
        lock (gate)
        {
            var now = clock.GetUtcNow();
            startedAt = failures++ == 0 ? now : startedAt;
            if (cause != Cause)
            {
                (Cause, loggedAt) = (cause, now);
                LogStart(subject, cause, detail);
            }
            else if (now - loggedAt >= ReminderInterval)
            {
                loggedAt = now;
                LogReminder(subject, (int)(now - startedAt).TotalMinutes, cause, detail);
            }
        }
    }

    /// <summary>Waits before the next try, twice as long after each failure. A cancellation ends it early, without an exception.</summary>
    public async Task PauseAsync(CancellationToken cancellation)
    {
        var pause = Math.Min(InitialBackoff.TotalSeconds * Math.Pow(2, failures - 1), MaxBackoff.TotalSeconds);
        await Task.Delay(TimeSpan.FromSeconds(pause), cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void End()
    {
        lock (gate)
        {
            if (Cause is not null)
            {
                var seconds = (long)(clock.GetUtcNow() - startedAt).TotalSeconds;
                LogEnd(seconds, subject);
            }

            (Cause, failures) = (null, 0);
        }
    }

    /// <param name="hasStarted">Whether the dependency has worked at least once. Until then it is reported as unhealthy.</param>
    public HealthCheckResult Health(bool hasStarted) =>
        hasStarted && Cause is null ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy(Cause);

    [LoggerMessage(LogLevel.Warning, "Waiting for {Subject}: {Cause} ({Reason})")]
    private partial void LogStart(string subject, string cause, string reason);

    [LoggerMessage(LogLevel.Warning, "Still waiting for {Subject} after {Minutes} minutes: {Cause} ({Reason})")]
    private partial void LogReminder(string subject, int minutes, string cause, string reason);

    [LoggerMessage(LogLevel.Information, "After {Seconds} s, {Subject} is back")]
    private partial void LogEnd(long seconds, string subject);
}
