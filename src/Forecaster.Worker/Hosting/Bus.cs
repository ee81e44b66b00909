using Forecaster.Contracts;
using Forecaster.Worker.Forecasting;
using Forecaster.Worker.Ingestion;
using Forecaster.Worker.Publishing;
using MassTransit;

namespace Forecaster.Worker.Hosting;

/// <summary>MassTransit, on RabbitMQ or in memory.</summary>
internal static class Bus
{
    public static void AddBus(this IServiceCollection services, Settings settings)
    {
        services.AddSingleton<MeasurementConsumer>().AddSingleton<RunPartConsumer>();
        services.AddSingleton<IEventTransport>(provider => settings.Broker is { } broker
            ? new RabbitMqTransport(broker)
            : new InMemoryTransport(provider.GetRequiredService<IBus>()));
        services.AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            if (settings.Broker is { } broker)
            {
                bus.UsingRabbitMq((provider, rabbit) => Configure(rabbit, broker, settings, provider));
            }
            else
            {
                bus.UsingInMemory();
            }
        });
        services.Configure<MassTransitHostOptions>(options =>
        {
            // A consumer that is still waiting by then, as in an outage, is cancelled, and its message stays on the queue.
            options.ConsumerStopTimeout = TimeSpan.FromSeconds(10);
            options.StopTimeout = TimeSpan.FromSeconds(15);
        });
    }

    private static void Configure(IRabbitMqBusFactoryConfigurator rabbit, Broker broker, Settings settings, IServiceProvider provider)
    {
        broker.Configure(rabbit);
        rabbit.ReceiveEndpoint(Topology.MeasurementsQueue, endpoint =>
        {
            KeepEveryMessage(endpoint, settings.Prefetch);
            endpoint.ClearSerialization();
            endpoint.AddSerializer(new UnreadBodyDeserializer());
            endpoint.AddDeserializer(new UnreadBodyDeserializer(), isDefault: true);
            endpoint.Instance(provider.GetRequiredService<MeasurementConsumer>());
        });
        rabbit.ReceiveEndpoint(RunPartConsumer.Queue, endpoint =>
        {
            KeepEveryMessage(endpoint, prefetch: 2);
            endpoint.ConfigureConsumeTopology = false;
            endpoint.Instance(provider.GetRequiredService<RunPartConsumer>());
        });
    }

    // There is no error queue: a bad message gets a receipt, and any other failure leaves the message where it is.
    private static void KeepEveryMessage(IRabbitMqReceiveEndpointConfigurator endpoint, int prefetch)
    {
        endpoint.SetQuorumQueue();
        endpoint.PrefetchCount = prefetch;
        endpoint.PublishFaults = false;
        endpoint.RethrowFaultedMessages();
    }
}
