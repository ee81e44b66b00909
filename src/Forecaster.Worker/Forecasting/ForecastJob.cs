using Forecaster.Service.Forecasting;
using Quartz;

namespace Forecaster.Worker.Forecasting;

/// <summary>One firing of the schedule. Quartz has stored this type's full name and its assembly, so it must stay here.</summary>
internal sealed class ForecastJob(RunDriver driver, RunOptions options, TimeProvider clock, IHostApplicationLifetime lifetime) : IJob
{
    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken)
    {
        // Firings missed in a row all come to the same key, and so to one catch-up run.
        var now = clock.GetUtcNow();
        var firedAt = context.ScheduledFireTimeUtc > now ? context.ScheduledFireTimeUtc.Value : now;
        var dueAt = options.Schedule.LatestBy(firedAt) ?? firedAt;
        try
        {
            await driver.RunAsync(options.Scheduled(dueAt), lifetime.ApplicationStopping);
        }
        catch (OperationCanceledException) when (lifetime.ApplicationStopping.IsCancellationRequested)
        {
            // A run that is on record resumes. For one that is not, the scheduler fires again at the next start.
        }
    }
}
