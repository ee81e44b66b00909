using Forecaster.Service.Health;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace Forecaster.Worker.Hosting;

internal static class TelemetryRegistration
{
    /// <summary>Metrics are served at /metrics. Nothing is sent anywhere unless the operator names a collector.</summary>
    public static void AddTelemetry(this IServiceCollection services, IConfiguration configuration)
    {
        var telemetry = services.AddOpenTelemetry()
            .ConfigureResource(resource => resource.AddService("forecaster"))
            .WithMetrics(metrics => metrics
                .AddMeter(Telemetry.Name)
                .AddPrometheusExporter(scrape => scrape.ScrapeResponseCacheDurationMilliseconds = 0));
        services.AddSingleton<IHealthCheckPublisher, ReadinessGauge>();
        if (!string.IsNullOrEmpty(configuration["OTEL_EXPORTER_OTLP_ENDPOINT"]))
        {
            telemetry.WithMetrics(metrics => metrics.AddOtlpExporter());
            telemetry.WithTracing(traces => traces.AddSource(Telemetry.Name, "MassTransit", "Microsoft.AspNetCore").AddOtlpExporter());
        }
    }

    private sealed class ReadinessGauge(Telemetry telemetry) : IHealthCheckPublisher
    {
        public Task PublishAsync(HealthReport report, CancellationToken cancellationToken)
        {
            telemetry.IsReady = report.Status == HealthStatus.Healthy;
            return Task.CompletedTask;
        }
    }
}
