using System.Data.Common;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Runs;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Forecaster.Worker.Hosting;

/// <summary>Holds work back until the store is migrated, and while it is down, locked or full. Readiness follows it.</summary>
internal sealed partial class StoreGate(Database database, ILogger<StoreGate> logger) : IHealthCheck
{
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(3);

    private readonly TaskCompletionSource opened = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int waiting;

    public Task Opened => opened.Task;

    /// <summary>False while new work would only join a wait.</summary>
    public bool IsPassable => Opened.IsCompleted && Volatile.Read(ref waiting) == 0;

    public void Open() => opened.SetResult();

    public bool IsOutage(Exception exception) =>
        exception is StoreConflictException || (exception is DbException db && !database.IsBadData(db));

    /// <summary>Does the work, again and again for as long as the store is out. It must be safe to repeat.</summary>
    public async Task<T> PatientlyAsync<T>(Func<Task<T>> work, CancellationToken cancellation)
    {
        var failures = 0;
        try
        {
            while (true)
            {
                try
                {
                    var result = await work();
                    if (failures > 0)
                    {
                        LogBack(database.Description);
                    }

                    return result;
                }
                catch (Exception exception) when (IsOutage(exception))
                {
                    cancellation.ThrowIfCancellationRequested();
                    if (++failures == 1)
                    {
                        Interlocked.Increment(ref waiting);
                        LogOut(database.Description, exception.Message);
                    }

                    await Task.Delay(TimeSpan.FromMilliseconds(Math.Min(200.0 * failures, LongestPause.TotalMilliseconds)), cancellation);
                }
            }
        }
        finally
        {
            if (failures > 0)
            {
                Interlocked.Decrement(ref waiting);
            }
        }
    }

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken)
    {
        if (!IsPassable)
        {
            return HealthCheckResult.Unhealthy();
        }

        // A failure here is reported as unhealthy too.
        await database.ReadAsync(session => session.LastCompletedRunAsync(), cancellationToken).WaitAsync(LongestPause, cancellationToken);
        return HealthCheckResult.Healthy();
    }

    [LoggerMessage(LogLevel.Warning, "Waiting for {Store}: {Reason}")]
    private partial void LogOut(string store, string reason);

    [LoggerMessage(LogLevel.Information, "{Store} is back")]
    private partial void LogBack(string store);
}
