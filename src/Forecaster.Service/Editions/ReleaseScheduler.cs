using Forecaster.Core;
using Forecaster.Service.Health;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Editions;
using Quartz;

namespace Forecaster.Service.Editions;

/// <summary>
/// Has Quartz release editions at their times. The editions' own rows are the schedule, so a time commits with the state, and every
/// worker sets its own triggers from them. This Quartz is apart from that of the runs, so that a long run never delays a release.
/// </summary>
internal sealed partial class ReleaseScheduler(
    Database database, EditionReleases releases, StoreGate gate, TimeProvider clock, ILoggerFactory logs, ILogger<ReleaseScheduler> logger)
    : BackgroundService
{
    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await gate.Opened.WaitAsync(stoppingToken);
        await using var quartz = new ServiceCollection().AddSingleton(logs).AddSingleton(clock).AddLogging()
            .AddTransient(_ => new ReleaseJob(() => LoggingFailureAsync(() => releases.ReleaseDueAsync(stoppingToken), stoppingToken)))
            .AddQuartz(options => options.UseDefaultThreadPool(pool => pool.MaxConcurrency = 1))
            .BuildServiceProvider();
        IScheduler? scheduler = null;
        try
        {
            while (true)
            {
                await LoggingFailureAsync(SetTriggersAsync, stoppingToken);
                await Task.Delay(Poll, stoppingToken);
            }
        }
        finally
        {
            await (scheduler?.Shutdown(waitForJobsToComplete: true, CancellationToken.None) ?? ValueTask.CompletedTask);
        }

        // A trigger goes once it has fired. So a release that was missed, or that failed, gets a new one, which fires at once.
        async Task SetTriggersAsync()
        {
            foreach (var edition in await database.ReadAsync(session => session.ScheduledEditionsAsync(), stoppingToken))
            {
                if (scheduler is null)
                {
                    scheduler = await quartz.GetRequiredService<ISchedulerFactory>().GetScheduler(stoppingToken);
                    await scheduler.Start(stoppingToken);
                }

                var (key, at) = (new TriggerKey($"{edition.EditionId} {edition.Revision}"), Instant.ToOffset(edition.ReleaseAt!.Value));
                if (await scheduler.GetTrigger(key, stoppingToken) is null)
                {
                    var trigger =
                        TriggerBuilder.Create().WithIdentity(key).StartAt(at > clock.GetUtcNow() ? at : clock.GetUtcNow()).Build();
                    await scheduler.ScheduleJob(JobBuilder.Create<ReleaseJob>().Build(), trigger, cancellationToken: stoppingToken);
                }
            }
        }
    }

    private async Task LoggingFailureAsync(Func<Task> work, CancellationToken stopping)
    {
        try
        {
            await work();
        }
        catch (Exception exception) when (gate.IsOutage(exception))
        {
            // The readiness check shows it.
        }
        catch (Exception exception) when (!stopping.IsCancellationRequested)
        {
            LogFailed(exception.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "An edition's release failed, and will be tried again: {Reason}")]
    private partial void LogFailed(string reason);

    private sealed class ReleaseJob(Func<Task> release) : IJob
    {
        public ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken) => new(release());
    }
}
