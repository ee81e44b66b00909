using System.Runtime.CompilerServices;
using Forecaster.Contracts;
using MassTransit;
using MassTransit.RabbitMqTransport;
using MassTransit.Transports;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Forecaster.Service.Ingestion;

/// <summary>
/// Takes each message on the measurements queue to a commit, or else to a fresh copy on the queue. MassTransit then acknowledges it.
/// No message is ever rejected, since it would come straight back, and use up its deliveries in a moment.
/// </summary>
internal sealed class MeasurementConsumer(
    IngestionQueue queue, Ingestor ingestor, DeliveryWindow window, Requeuer requeuer, TimeProvider clock) : IConsumer<Submission>
{
    private const int SmallBytes = 4096;

    private static readonly TimeSpan PauseAfterFault = TimeSpan.FromSeconds(5);

    private readonly ConditionalWeakTable<IChannel, DeliveryOrder> orders = [];

    public async Task Consume(ConsumeContext<Submission> context)
    {
        var channel = context.GetPayload<ChannelContext>().Channel;
        var delivery = context.GetPayload<RabbitMqBasicConsumeContext>();
        try
        {
            var order = orders.GetOrCreateValue(channel);
            if (await order.InTurnAsync(delivery.DeliveryTag, () => Hold(context, delivery.Properties)) is { } held)
            {
                await held;
                return;
            }
        }
        catch (Exception exception)
        {
            window.Fail(channel.CloseReason is { } reason ? new OperationInterruptedException(reason) : exception);
        }

        // MassTransit neither acknowledges nor rejects a cancelled delivery. Its memory is freed, and it returns when the channel closes.
        ((BaseReceiveContext)context.ReceiveContext).Cancel();
    }

    /// <returns>Null where the window has no room.</returns>
    private Task? Hold(ConsumeContext context, IReadOnlyBasicProperties properties)
    {
        var received = context.ReceiveContext;
        return window.TryHold(received.Body.Length ?? 0, received.Redelivered)
            ? SettleAsync(received.Body.GetBytes(), properties, context.CancellationToken)
            : null;
    }

    // What comes before its first await is done in the queue's order.
    private async Task SettleAsync(byte[] body, IReadOnlyBasicProperties properties, CancellationToken cancellation)
    {
        try
        {
            var arrivedAt = Requeuer.FirstArrival(properties, ingestor.NextArrival());
            for (var needsCopy = Requeuer.IsWorn(properties); ; needsCopy = true)
            {
                // Where the broker takes no copy, a commit is the only way to make the message safe.
                if ((needsCopy && await SucceedsAsync(requeuer.RequeueAsync(body, arrivedAt, cancellation)))
                    || await SucceedsAsync(queue.SubmitAsync(() => Read(body, arrivedAt), body.Length <= SmallBytes, cancellation)))
                {
                    return;
                }

                // The fault is ours. The message goes to the back of the queue, to let others by until that is mended.
                await Task.Delay(PauseAfterFault, cancellation);
            }
        }
        finally
        {
            window.Release(body.Length);
        }
    }

    private IncomingSubmission Read(byte[] body, DateTime arrivedAt) =>
        IncomingSubmission.From(body, clock.GetUtcNow()) with { ArrivedAt = arrivedAt };

    private static async Task<bool> SucceedsAsync(Task task)
    {
        await task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return task.IsCompletedSuccessfully;
    }
}
