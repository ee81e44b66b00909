using Forecaster.Contracts;
using Forecaster.Service.Health;
using Forecaster.Service.Messaging;
using MassTransit;

namespace Forecaster.Service.Ingestion;

/// <param name="Prefetch">How many small messages a worker holds at once.</param>
internal sealed record IngestionOptions(int Prefetch, TimeSpan KeepReceipts);

/// <summary>Listens on the measurements queue. A consumer's prefetch is fixed, so each change of window takes a new bus.</summary>
internal sealed class MeasurementListener(
    IngestionQueue queue, Ingestor ingestor, Broker broker, IngestionOptions options, StoreGate gate, TimeProvider clock,
    ILoggerFactory logs) : QueueListener(Topology.MeasurementsQueue, broker, gate, clock, logs)
{
    private readonly Requeuer requeuer = new(broker);
    private readonly TimeProvider clock = clock;
    private DeliveryWindow window = new(options.Prefetch, isWide: false);

    public override Task StopAsync(CancellationToken cancellationToken)
    {
        // A bus that is stopping also declines deliveries, but not in the queue's order. Closing the window declines all the rest, so that
        // no message overtakes an earlier one.
        var stopped = base.StopAsync(cancellationToken);
        window.Close();
        return stopped;
    }

    public override void Dispose()
    {
        requeuer.Dispose();
        base.Dispose();
    }

    protected override Task Connect(IRabbitMqReceiveEndpointConfigurator endpoint)
    {
        window = window.Next();
        endpoint.PrefetchCount = window.Prefetch;
        endpoint.ClearSerialization();
        endpoint.AddSerializer(new UnreadBodyDeserializer());
        endpoint.AddDeserializer(new UnreadBodyDeserializer(), isDefault: true);
        endpoint.Instance(new MeasurementConsumer(queue, ingestor, window, requeuer, clock));
        return window.WaitUntilDrainedAsync();
    }
}
