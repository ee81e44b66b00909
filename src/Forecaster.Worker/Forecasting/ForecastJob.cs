using Forecaster.Worker.Hosting;
using Quartz;

namespace Forecaster.Worker.Forecasting;

/// <summary>One firing of the schedule. Quartz stores this type's name, so it must stay.</summary>
internal sealed class ForecastJob(RunDriver driver, Settings settings, TimeProvider clock, IHostApplicationLifetime lifetime) : IJob
{
    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken)
    {
        // Firings missed in a row all come to the same key, and so to one catch-up run.
        var now = clock.GetUtcNow();
        var firedAt = context.ScheduledFireTimeUtc > now ? context.ScheduledFireTimeUtc.Value : now;
        var dueAt = settings.Schedule.LatestBy(firedAt) ?? firedAt;
        try
        {
            await driver.RunAsync(RunRequest.Scheduled(dueAt, settings), lifetime.ApplicationStopping);
        }
        catch (OperationCanceledException) when (lifetime.ApplicationStopping.IsCancellationRequested)
        {
            // A run that is on record resumes. For one that is not, the scheduler fires again at the next start.
        }
    }
}
