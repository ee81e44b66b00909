using Forecaster.Contracts;
using Forecaster.Core;
using Forecaster.Service;
using Forecaster.Service.Editions;
using Forecaster.Service.Forecasting;
using Forecaster.Service.Ingestion;
using Forecaster.Service.Publishing;
using Forecaster.Service.Review;
using Forecaster.Storage.Databases;
using Forecaster.Storage.Runs;
using Forecaster.Worker.Commands.Printing;
using Forecaster.Worker.Hosting;

namespace Forecaster.Worker.Commands.Store;

/// <summary>The service's own store, ingestion and runs, for the length of one command.</summary>
internal sealed class LocalStore : IDisposable
{
    private readonly ServiceProvider services;
    private readonly Settings settings;

    private LocalStore(Settings settings)
    {
        this.settings = settings;
        var transport = settings.Broker is null ? null : RabbitMqTransport.Name;
        services = new ServiceCollection().AddLogging().AddWork(settings.CreateDatabase, transport, settings.Review, settings.Runs)
            .BuildServiceProvider();
    }

    /// <summary>Whoever can open the store may do anything to it.</summary>
    public static Office User { get; } = new($"user {Environment.UserName}");

    public Database Database => services.GetRequiredService<Database>();

    public Ingestor Ingestor => services.GetRequiredService<Ingestor>();

    public Confirmer Confirmer => services.GetRequiredService<Confirmer>();

    public Undoer Undoer => services.GetRequiredService<Undoer>();

    public ScenarioForecasts Scenarios => services.GetRequiredService<ScenarioForecasts>();

    public EditionDrafter Drafter => services.GetRequiredService<EditionDrafter>();

    public EditionReleases Releases => services.GetRequiredService<EditionReleases>();

    public ForecastRuns Runs => services.GetRequiredService<ForecastRuns>();

    /// <param name="create">Whether to make the store if there is none. A command that only looks must not.</param>
    /// <exception cref="InputException">There is no store.</exception>
    public static async Task<LocalStore> OpenAsync(Settings settings, bool create, CancellationToken cancellation)
    {
        var store = new LocalStore(settings);
        try
        {
            if (!create && !await Migrator.ExistsAsync(store.Database, cancellation))
            {
                throw new InputException($"there is no store ({store.Database.Description}): give --data, or start with `forecaster run`");
            }

            await Migrator.MigrateAsync(store.Database, cancellation);
            return store;
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    public EditionReader Editions(CancellationToken cancellation) => new(Database, isPublic: false, cancellation);

    public async Task<SubmissionProcessed> IngestAsync(IncomingSubmission submission, CancellationToken cancellation) =>
        (await Ingestor.CommitAsync([submission with { Sender = User }], cancellation))[0].Receipt;

    /// <summary>Names the first series that a run could not forecast.</summary>
    public async Task WriteFailuresAsync(string runId, int most, Terminal terminal, CancellationToken cancellation)
    {
        foreach (var failure in await Database.ReadAsync(session => session.RunFailuresAsync(runId, most), cancellation))
        {
            terminal.WriteFailure(failure.Region, failure.Indicator, failure.Reason);
        }
    }

    /// <summary>Sends the outbox to the broker, if there is one. Where a running service holds the outbox, that sends it instead.</summary>
    /// <exception cref="IOException">The broker is out of reach, or refuses some events.</exception>
    public async Task SendEventsAsync(CancellationToken cancellation)
    {
        if (settings.Broker is not { } broker)
        {
            return;
        }

        using var transport = new RabbitMqTransport(broker);
        var sender = services.GetRequiredService<OutboxSender>();
        try
        {
            await transport.ConnectAsync(cancellation);
            while (!await sender.DrainAsync(transport, cancellation))
            {
                await Task.Delay(200, cancellation);
            }

            await sender.ReleaseAsync(cancellation);
            if (sender.Refusal is { } refusal)
            {
                throw new IOException(refusal);
            }
        }
        catch (IOException exception)
        {
            throw new IOException($"{exception.Message}. All is stored, and the events will be sent by the next run or serve.", exception);
        }
    }

    public void Dispose() => services.Dispose();
}
