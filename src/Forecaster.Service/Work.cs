using Forecaster.Service.Editions;
using Forecaster.Service.Forecasting;
using Forecaster.Service.Health;
using Forecaster.Service.Ingestion;
using Forecaster.Service.Publishing;
using Forecaster.Service.Review;
using Forecaster.Storage.Databases;

namespace Forecaster.Service;

internal static class Work
{
    /// <summary>The steps of the main job, which the service and the commands that work on its store have in common.</summary>
    public static IServiceCollection AddWork(
        this IServiceCollection services, Func<Database> database, string? transport, ReviewOptions review, RunOptions runs) => services
        .AddSingleton(TimeProvider.System)
        .AddSingleton(_ => database())
        .AddSingleton(new Outbox(transport))
        .AddSingleton(review)
        .AddSingleton(runs)
        .AddSingleton(MemoryLimit.OfThisProcess)
        .AddSingleton<Telemetry>()
        .AddSingleton<OutboxSender>()
        .AddSingleton<Ingestor>()
        .AddSingleton<Confirmer>()
        .AddSingleton<Undoer>()
        .AddSingleton<FamilyLoader>()
        .AddSingleton<ScenarioForecasts>()
        .AddSingleton<EditionDrafter>()
        .AddSingleton<EditionReleases>()
        .AddSingleton<ForecastRuns>();
}
