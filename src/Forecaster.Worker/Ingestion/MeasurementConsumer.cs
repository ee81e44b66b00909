using System.Runtime.CompilerServices;
using Forecaster.Contracts;
using MassTransit;
using MassTransit.RabbitMqTransport;
using RabbitMQ.Client;

namespace Forecaster.Worker.Ingestion;

/// <summary>Takes each message on the measurements queue to a commit. MassTransit acknowledges it when this returns.</summary>
internal sealed class MeasurementConsumer(IngestionQueue queue, TimeProvider clock) : IConsumer<Submission>
{
    private static readonly TimeSpan LongestWaitForTurn = TimeSpan.FromSeconds(5);

    private readonly ConditionalWeakTable<IChannel, DeliveryOrder> orders = [];

    public async Task Consume(ConsumeContext<Submission> context)
    {
        var body = context.ReceiveContext.Body.GetBytes();
        var ticket = new Ticket(body, () => IncomingSubmission.From(body, clock.GetUtcNow()), context.CancellationToken);
        var order = orders.GetValue(context.GetPayload<ChannelContext>().Channel, _ => new DeliveryOrder(queue.Enqueue));
        var deliveryTag = context.GetPayload<RabbitMqBasicConsumeContext>().DeliveryTag;
        if (!order.Add(deliveryTag, ticket))
        {
            Task turn = ticket.Result.Task.WaitAsync(LongestWaitForTurn, context.CancellationToken);
            await turn.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            order.SkipTo(deliveryTag);
        }

        await ticket.Result.Task.WaitAsync(context.CancellationToken);
    }
}
