using System.Data.Common;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Runs;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Forecaster.Service.Health;

/// <summary>
/// Makes work wait until the store is migrated, and while it is down, locked or full. It is also the store's readiness check.
/// </summary>
internal sealed class StoreGate(Database database, TimeProvider clock, ILogger<StoreGate> logger) : IHealthCheck
{
    private const string Unavailable = "the database is not available";

    private static readonly TimeSpan HealthCheckTimeout = TimeSpan.FromSeconds(3);

    private readonly TaskCompletionSource opened = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Outage outage = new(database.Description, clock, logger);
    private int waiting;

    public Task Opened => opened.Task;

    /// <summary>Whether the store is open and no work is retrying through an outage.</summary>
    public bool IsPassable => Opened.IsCompleted && Volatile.Read(ref waiting) == 0;

    public void Open() => opened.SetResult();

    public bool IsOutage(Exception exception) =>
        exception is StoreConflictException || (exception is DbException db && !database.IsBadData(db));

    /// <summary>Waits until a probe write succeeds. A read would not do, since a store that is locked or full can still be read.</summary>
    public async Task UntilWritableAsync(CancellationToken cancellation)
    {
        await Opened.WaitAsync(cancellation);
        while (!IsPassable)
        {
            await outage.PauseAsync(cancellation);
            cancellation.ThrowIfCancellationRequested();
        }

        await RetryDuringOutageAsync(ProbeAsync, cancellation);

        async Task<bool> ProbeAsync()
        {
            await database.ProbeAsync(cancellation);
            return true;
        }
    }

    /// <summary>Runs the work, and retries it with backoff for as long as the store has an outage. The work must be idempotent.</summary>
    public async Task<T> RetryDuringOutageAsync<T>(Func<Task<T>> work, CancellationToken cancellation)
    {
        var isWaiting = false;
        try
        {
            while (true)
            {
                try
                {
                    return await work();
                }
                catch (Exception exception) when (IsOutage(exception))
                {
                    cancellation.ThrowIfCancellationRequested();
                    Interlocked.Add(ref waiting, isWaiting ? 0 : 1);
                    isWaiting = true;
                    outage.Note(Unavailable, exception.Message);
                    await outage.PauseAsync(cancellation);
                    cancellation.ThrowIfCancellationRequested();
                }
            }
        }
        finally
        {
            if (isWaiting && Interlocked.Decrement(ref waiting) == 0 && !cancellation.IsCancellationRequested)
            {
                outage.End();
            }
        }
    }

    public async Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken)
    {
        if (!IsPassable)
        {
            return outage.Health(hasStarted: false);
        }

        Task read = database.ReadAsync(session => session.LastCompletedRunAsync(), cancellationToken);
        await read.WaitAsync(HealthCheckTimeout, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return !read.IsCompletedSuccessfully ? HealthCheckResult.Unhealthy(Unavailable)
            : database.LacksRoom() ? HealthCheckResult.Unhealthy($"{Unavailable}, as its disk is full")
            : database.HasFailedWrite ? HealthCheckResult.Unhealthy($"{Unavailable} for writing, and may be locked or full")
            : HealthCheckResult.Healthy();
    }
}
