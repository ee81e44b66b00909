using Forecaster.Service.Forecasting;
using Forecaster.Service.Health;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Quartz;

namespace Forecaster.Service.Scheduling;

/// <summary>Starts Quartz once the store is open. Quartz's own hosted service would end the process if the database were down.</summary>
internal sealed partial class Scheduler<TJob>(
    IServiceProvider services, JobStore jobStore, Schedule schedule, StoreGate gate, TimeProvider clock, ILogger<Scheduler<TJob>> logger)
    : BackgroundService, IHealthCheck
    where TJob : class, IJob
{
    private static readonly JobKey Job = new("forecast");
    private static readonly TriggerKey Trigger = new("forecast");
    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(5);

    private readonly Outage outage = new("the schedule", clock, logger);
    private ServiceProvider? quartz;
    private volatile IScheduler? running;

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken) =>
        Task.FromResult(outage.Health(hasStarted: running is not null));

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        await base.StopAsync(cancellationToken);
        if (running is { } scheduler)
        {
            await scheduler.Shutdown(waitForJobsToComplete: true, cancellationToken);
        }

        await DisposeQuartzAsync();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await gate.Opened.WaitAsync(stoppingToken);
        while (running is null)
        {
            try
            {
                await jobStore.CreateTablesAsync(stoppingToken);
                var scheduler = await (quartz = BuildQuartz()).GetRequiredService<ISchedulerFactory>().GetScheduler(stoppingToken);
                await SetTriggerAsync(scheduler, stoppingToken);
                await scheduler.Start(stoppingToken);
                running = scheduler;
                outage.End();
            }
            catch (Exception exception) when (!stoppingToken.IsCancellationRequested)
            {
                outage.Note("the schedule cannot start yet", exception.GetBaseException().Message);
                await DisposeQuartzAsync();
                await outage.PauseAsync(stoppingToken);
            }
        }

        var next = schedule.NextAfter(clock.GetUtcNow());
        LogStarted(next);
        while (true)
        {
            await ResetFailedTriggerAsync(running, stoppingToken);
            await Task.Delay(CheckInterval, stoppingToken);
        }
    }

    // After five firings in a row that it could not record, as on a full disk, Quartz puts the trigger in its Error state and never fires
    // it again. This resets it.
    private async Task ResetFailedTriggerAsync(IScheduler scheduler, CancellationToken cancellation)
    {
        try
        {
            if (await scheduler.GetTriggerState(Trigger, cancellation) == TriggerState.Error)
            {
                outage.Note("firings cannot be recorded", "a disk may be full; the log category Quartz.Impl.AdoJobStore has the errors");
                await scheduler.ResetTriggerFromErrorState(Trigger, cancellation);
                return;
            }

            outage.End();
        }
        catch (Exception exception) when (!cancellation.IsCancellationRequested)
        {
            outage.Note("the schedule's store is not available", exception.GetBaseException().Message);
        }
    }

    // Quartz's services cannot start again after a failed start, so each attempt builds a new service provider.
    private ServiceProvider BuildQuartz() => new ServiceCollection()
        .AddSingleton(services.GetRequiredService<ILoggerFactory>())
        .AddLogging()
        .AddTransient(_ => ActivatorUtilities.CreateInstance<TJob>(services))
        .AddQuartz(options =>
        {
            options.UsePersistentStore(jobStore.Configure);
            options.UseDefaultThreadPool(pool => pool.MaxConcurrency = 1);
        })
        .BuildServiceProvider();

    private ValueTask DisposeQuartzAsync() => Interlocked.Exchange(ref quartz, null)?.DisposeAsync() ?? ValueTask.CompletedTask;

    // A stored trigger that matches the schedule is left alone. Replacing it would lose a firing that was missed while the service was
    // down.
    private async Task SetTriggerAsync(IScheduler scheduler, CancellationToken cancellation)
    {
        var cron = schedule.Cron;
        if (await scheduler.GetTrigger(Trigger, cancellation) is ICronTrigger stored
            && stored.CronExpressionString == cron.CronExpressionString
            && stored.TimeZone.Id == cron.TimeZone.Id)
        {
            // Quartz counts a firing as done even if the service stopped while the job was waiting for the store. So the job is triggered
            // once at each start. It does nothing if the last firing already has its run.
            if (stored.PreviousFireTimeUtc is not null && stored.NextFireTimeUtc > clock.GetUtcNow())
            {
                await scheduler.TriggerJob(Job, cancellationToken: cancellation);
            }

            return;
        }

        await scheduler.DeleteJob(Job, cancellation);
        if (schedule.NextAfter(clock.GetUtcNow()) is not null)
        {
            var job = JobBuilder.Create<TJob>().WithIdentity(Job).RequestRecovery().Build();
            var firings = CronScheduleBuilder.Create(cron).WithMisfireInstruction(CronTriggerMisfireInstruction.FireAndProceed);
            var trigger = TriggerBuilder.Create().WithIdentity(Trigger).WithSchedule(firings).Build();
            await scheduler.ScheduleJob(job, trigger, cancellationToken: cancellation);
        }
    }

    [LoggerMessage(LogLevel.Information, "The next run is due at {Next:u}")]
    private partial void LogStarted(DateTimeOffset? next);
}
