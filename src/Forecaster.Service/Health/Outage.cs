using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Forecaster.Service.Health;

/// <summary>The wait for something that is out. The log has its start, a reminder now and then, and its end.</summary>
internal sealed partial class Outage(string subject, TimeProvider clock, ILogger logger)
{
    private static readonly TimeSpan BetweenReminders = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(5);

    private readonly Lock gate = new();
    private DateTimeOffset startedAt;
    private DateTimeOffset loggedAt;
    private int failures;

    /// <summary>Null while all is well. Anyone may ask for readiness, so it names no host and no account.</summary>
    public string? Cause { get; private set; }

    /// <param name="detail">For the log alone.</param>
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
            else if (now - loggedAt >= BetweenReminders)
            {
                loggedAt = now;
                LogReminder(subject, (int)(now - startedAt).TotalMinutes, cause, detail);
            }
        }
    }

    /// <summary>Waits before the next try, twice as long after each failure. A cancellation ends it early, without an exception.</summary>
    public async Task PauseAsync(CancellationToken cancellation)
    {
        var pause = Math.Min(FirstPause.TotalSeconds * Math.Pow(2, failures - 1), LongestPause.TotalSeconds);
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

    /// <param name="hasStarted">Whether the subject has worked yet.</param>
    public HealthCheckResult Health(bool hasStarted) =>
        hasStarted && Cause is null ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy(Cause);

    [LoggerMessage(LogLevel.Warning, "Waiting for {Subject}: {Cause} ({Reason})")]
    private partial void LogStart(string subject, string cause, string reason);

    [LoggerMessage(LogLevel.Warning, "Still waiting for {Subject} after {Minutes} minutes: {Cause} ({Reason})")]
    private partial void LogReminder(string subject, int minutes, string cause, string reason);

    [LoggerMessage(LogLevel.Information, "After {Seconds} s, {Subject} is back")]
    private partial void LogEnd(long seconds, string subject);
}
