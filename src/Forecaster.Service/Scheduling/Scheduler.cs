using Forecaster.Core;
using Forecaster.Service.Forecasting;
using Forecaster.Service.Health;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Quartz;

namespace Forecaster.Service.Scheduling;

/// <summary>Starts Quartz once the store is open. Quartz's own hosted service would end the process if the database were down.</summary>
internal sealed partial class Scheduler<TJob>(
    IServiceProvider services, JobStore jobStore, Schedule schedule, StoreGate gate, Telemetry telemetry, TimeProvider clock,
    ILogger<Scheduler<TJob>> logger)
    : BackgroundService, IHealthCheck
    where TJob : class, IJob
{
    private static readonly JobKey Job = new("forecast");
    private static readonly TriggerKey Trigger = new("forecast");
    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(5);

    private readonly Outage outage = new("the schedule", clock, logger);
    private ServiceProvider? quartz;
    private volatile IScheduler? running;
    private DateTimeOffset startedAt;

    // It does not wait on Quartz, which may be what is stuck.
    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken)
    {
        telemetry.Overdue = running is null ? TimeSpan.Zero : OverdueRuns.Of(schedule, telemetry.Status, startedAt, clock.GetUtcNow());
        return Task.FromResult(outage.Cause is null && telemetry.Overdue > OverdueRuns.Grace
            ? HealthCheckResult.Unhealthy("a run is due, and has not started")
            : outage.Health(hasStarted: running is not null));
    }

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
        var hasLostFirings = false;
        while (running is null)
        {
            try
            {
                if (jobStore.SetAsideIfDamaged() is { } damaged)
                {
                    LogDamaged(damaged);
                    hasLostFirings = true;
                }

                await jobStore.CreateTablesAsync(stoppingToken);
                var scheduler = await (quartz = BuildQuartz()).GetRequiredService<ISchedulerFactory>().GetScheduler(stoppingToken);
                await SetTriggerAsync(scheduler, stoppingToken);
                if (hasLostFirings)
                {
                    await scheduler.TriggerJob(Job, cancellationToken: stoppingToken);
                }

                await scheduler.Start(stoppingToken);
                (startedAt, running) = (clock.GetUtcNow(), scheduler);
                outage.End();
            }
            catch (Exception exception) when (!stoppingToken.IsCancellationRequested)
            {
                outage.Note($"the schedule cannot start yet from {jobStore.Name}", exception.GetBaseException().Message);
                await DisposeQuartzAsync();
                await outage.PauseAsync(stoppingToken);
            }
        }

        var next = schedule.NextAfter(clock.GetUtcNow());
        LogStarted(next);
        while (true)
        {
            await MendTriggerAsync(running, stoppingToken);
            await Task.Delay(CheckInterval, stoppingToken);
        }
    }

    private async Task MendTriggerAsync(IScheduler scheduler, CancellationToken cancellation)
    {
        try
        {
            jobStore.CheckWritable();

            // A trigger that fired while the clock was ahead would wait for that time to come again.
            var now = clock.GetUtcNow();
            startedAt = startedAt > now ? now : startedAt;
            if (await scheduler.GetTrigger(Trigger, cancellation) is { } stored
                && stored.NextFireTimeUtc > schedule.NextAfter(now + Instant.Skew))
            {
                LogAhead(stored.NextFireTimeUtc);
                await scheduler.RescheduleJob(Trigger, NewTrigger(), cancellation);
                await scheduler.TriggerJob(Job, cancellationToken: cancellation);
            }

            // After five firings in a row that it could not record, as on a full disk, Quartz would never fire the trigger again.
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
            outage.Note($"the schedule's store, {jobStore.Name}, is locked or damaged", exception.GetBaseException().Message);
        }
    }

    // Quartz's services cannot start again after a failed start, so each attempt builds a new service provider.
    private ServiceProvider BuildQuartz() => new ServiceCollection()
        .AddSingleton(services.GetRequiredService<ILoggerFactory>())
        .AddSingleton(clock)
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
        var job = JobBuilder.Create<TJob>().WithIdentity(Job).RequestRecovery().Build();
        await scheduler.ScheduleJob(job, NewTrigger(), cancellationToken: cancellation);
    }

    private ITrigger NewTrigger() => TriggerBuilder.Create().WithIdentity(Trigger).ForJob(Job).StartAt(clock.GetUtcNow())
        .WithSchedule(CronScheduleBuilder.Create(schedule.Cron).WithMisfireInstruction(CronTriggerMisfireInstruction.FireAndProceed))
        .Build();

    [LoggerMessage(LogLevel.Warning, "The next run was set for {Next:u}, by a clock that was ahead. The schedule starts again from now")]
    private partial void LogAhead(DateTimeOffset? next);

    [LoggerMessage(LogLevel.Warning, "{File} was damaged. It held only the next firing, and has been set aside and made anew")]
    private partial void LogDamaged(string file);

    [LoggerMessage(LogLevel.Information, "The next run is due at {Next:u}")]
    private partial void LogStarted(DateTimeOffset? next);
}
