using Forecaster.Core;
using Forecaster.Service.Forecasting;
using Forecaster.Storage;

namespace Forecaster.Service.Scheduling;

/// <summary>Tells from the runs themselves whether the schedule is being kept, so that it notices a stop of any cause.</summary>
internal static class OverdueRuns
{
    /// <summary>A firing may be so late before the worker is not ready. A judgement.</summary>
    public static readonly TimeSpan Grace = TimeSpan.FromSeconds(30);

    /// <summary>How long ago the first firing was that has had no run. Firings wait while a run is under way.</summary>
    /// <param name="since">When this worker's schedule started. It answers for nothing earlier.</param>
    public static TimeSpan Of(Schedule schedule, StoreStatus? status, DateTimeOffset since, DateTimeOffset now)
    {
        if (status is not { UnfinishedRuns: 0 })
        {
            return TimeSpan.Zero;
        }

        // Another worker's clock may be a little ahead of this one's, but its run still has the time at which it was due.
        var last = new[] { status.LastRunStartedAt, status.LastCompletedRun?.CompletedAt, status.LastCompletedRun?.DueAt }
            .OfType<DateTime>().Select(Instant.ToOffset).Append(since).Where(time => time <= now + Instant.Skew)
            .DefaultIfEmpty(now).Max();
        return schedule.NextAfter(last) is { } due && due < now ? now - due : TimeSpan.Zero;
    }
}
