using System.Security.Cryptography;
using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Service;
using Forecaster.Service.Editions;
using Forecaster.Service.Forecasting;
using Forecaster.Service.Health;
using Forecaster.Service.Ingestion;
using Forecaster.Service.Messaging;
using Forecaster.Service.Publishing;
using Forecaster.Service.Scheduling;
using Forecaster.Service.Upkeep;
using Forecaster.Storage.Databases;
using Forecaster.Web;
using Forecaster.Worker.Forecasting;
using MassTransit;

namespace Forecaster.Worker.Hosting;

/// <summary>Puts the worker together.</summary>
internal static class ServiceHost
{
    /// <param name="atStart">Ingested before the service reports itself ready.</param>
    /// <param name="clock">Null for the system's.</param>
    /// <exception cref="InputException">The schedule never fires, or the data folder cannot be written.</exception>
    public static WebApplication Build(Settings settings, IEnumerable<Submission> atStart, TimeProvider? clock = null)
    {
        clock ??= TimeProvider.System;
        settings.Runs.Schedule.CheckFiresAfter(clock.GetUtcNow());
        using (var database = settings.CreateDatabase())
        {
            (database as SqliteDatabase)?.CheckFolderIsWritable();
        }

        // A commit to SQLite holds its thread. Were none left for deliveries, the broker's client would pile them up in memory.
        ThreadPool.GetMinThreads(out var workers, out var ports);
        ThreadPool.SetMinThreads(Math.Max(workers, 4), ports);

        var builder = WebApplication.CreateEmptyBuilder(
            new() { ContentRootPath = AppContext.BaseDirectory, ApplicationName = "forecaster" });
        builder.Configuration.AddConfiguration(settings.Configuration);
        builder.Logging.AddServiceLogging(settings.Configuration);
        builder.AddHttp(settings.Configuration, settings.ApiKeys);

        // Each does nothing unless that service manager started the process.
        var services = builder.Services.AddSystemd().AddWindowsService(options => options.ServiceName = "Forecaster");
        var transport = settings.Broker is null ? InMemoryTransport.Name : RabbitMqTransport.Name;
        services.AddWork(settings.CreateDatabase, transport, settings.Review, settings.Runs).AddSingleton(clock);
        services.AddSingleton(settings.Runs.Schedule).AddSingleton(settings.Ingestion);
        services.AddSingleton<StoreGate>().AddSingleton(atStart);
        services.AddTelemetry(settings.Configuration);
        services.AddHealthChecks().AddCheck<StoreGate>("store").AddCheck<OutboxService>("events")
            .AddCheck<Scheduler<ForecastJob>>("schedule").AddCheck<RunDriver>("runs");

        // They stop in the reverse order: first what takes in work, and last what sends out the results.
        services.AddWorker<OutboxService>();
        services.AddWorker<IngestionQueue>();
        services.AddWorker<StoreOpener>();
        services.AddWorker<Housekeeper>();
        services.AddSingleton<WhatIf>().AddWorker<RunDriver>();
        AddBus(services, settings.Broker);
        services.AddSingleton<JobStore>().AddWorker<Scheduler<ForecastJob>>();
        services.AddWorker<ReleaseScheduler>();

        var app = builder.Build();
        app.UseHttp();
        return app;
    }

    /// <summary>Starts the service, and ends when it has stopped.</summary>
    /// <exception cref="InputException">The web server refuses an address or a certificate.</exception>
    public static async Task ServeAsync(this WebApplication app, CancellationToken cancellation)
    {
        try
        {
            await app.StartAsync(cancellation);
        }
        catch (Exception exception)
        {
            // What has started is stopped in good order, or else the host would log it as a crash.
            await app.StopAsync(CancellationToken.None);
            if (exception is InvalidOperationException or ArgumentException or FileNotFoundException or DirectoryNotFoundException
                or CryptographicException)
            {
                throw new InputException($"cannot listen as --urls and the Kestrel settings say: {exception.Message}", exception);
            }

            throw;
        }

        await app.WaitForShutdownAsync(cancellation);
    }

    private static void AddBus(IServiceCollection services, Broker? broker)
    {
        if (broker is null)
        {
            services.AddSingleton<IEventTransport, InMemoryTransport>().AddMassTransit(bus =>
            {
                bus.DisableUsageTelemetry();
                bus.UsingInMemory();
            });
            return;
        }

        services.AddSingleton(broker).AddSingleton<IEventTransport, RabbitMqTransport>();
        services.AddWorker<RunPartListener>();
        services.AddWorker<MeasurementListener>();
        services.AddHealthChecks().AddCheck<MeasurementListener>("measurements").AddCheck<RunPartListener>("run-parts");
    }

    /// <summary>A background service that others can also call.</summary>
    private static void AddWorker<T>(this IServiceCollection services)
        where T : class, IHostedService => services.AddSingleton<T>().AddHostedService(provider => provider.GetRequiredService<T>());
}
