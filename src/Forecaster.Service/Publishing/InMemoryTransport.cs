using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Files.Submissions;
using Forecaster.Storage.Events;
using MassTransit;

namespace Forecaster.Service.Publishing;

/// <summary>Publishes on MassTransit's in-memory bus, which reaches consumers in this process only.</summary>
internal sealed class InMemoryTransport(IBus bus) : IEventTransport
{
    public const string Name = "memory";

    public Task ConnectAsync(CancellationToken cancellation) => Task.CompletedTask;

    public async Task<SendResult> SendAsync(IReadOnlyList<PendingEvent> events, CancellationToken cancellation)
    {
        foreach (var pending in events)
        {
            var type = typeof(Topology).Assembly.GetType($"{typeof(Topology).Namespace}.{pending.MessageType}", throwOnError: true)!;
            await bus.Publish(JsonSerializer.Deserialize(pending.Body, type, MessageJson.Options)!, type, cancellation);
        }

        return new SendResult([.. events.Select(_ => PublishOutcome.Confirmed)], Unrouted: []);
    }
}
