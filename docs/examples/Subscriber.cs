using Forecaster.Contracts;
using MassTransit;

namespace Examples;

/// <summary>Prints every forecast. A durable queue of its own keeps them while it is not running.</summary>
internal sealed class Subscriber : IConsumer<ForecastPublished>
{
    public static async Task ListenAsync(IBus bus)
    {
        await bus.ConnectReceiveEndpoint("reports", configurator =>
        {
            var endpoint = (IRabbitMqReceiveEndpointConfigurator)configurator;
            endpoint.SetQuorumQueue();

            // Events are plain JSON on one topic exchange, not envelopes on an exchange for each type.
            endpoint.UseRawJsonDeserializer(isDefault: true);
            endpoint.ConfigureConsumeTopology = false;
            endpoint.Bind(Topology.EventsExchange, binding =>
            {
                binding.ExchangeType = "topic";
                binding.RoutingKey = Topology.ForecastPublishedKey("*");
            });
            endpoint.Consumer<Subscriber>();
        }).Ready;
        Console.WriteLine("Waiting for forecasts");
        await Task.Delay(Timeout.Infinite);
    }

    public Task Consume(ConsumeContext<ForecastPublished> context)
    {
        foreach (var point in context.Message.Points)
        {
            Console.WriteLine($"{context.Message.Region} {point.Year} {point.Value}");
        }

        return Task.CompletedTask;
    }
}
