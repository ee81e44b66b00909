using System.Runtime.CompilerServices;
using Forecaster.Contracts;
using MassTransit;
using MassTransit.RabbitMqTransport;
using MassTransit.Transports;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Forecaster.Service.Ingestion;

/// <summary>
/// Consumes the measurements queue. Each message is either committed or republished to the back of the queue, and only then does
/// MassTransit acknowledge it. No message is ever nacked, because it would be redelivered at once and soon reach the queue's delivery
/// limit.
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
            if (await order.InTurnAsync(delivery.DeliveryTag, () => Admit(context, delivery.Properties)) is { } processing)
            {
                await processing;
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

    /// <summary>Admits a delivery to the window, and starts to process it.</summary>
    /// <returns>Null if the window declines it.</returns>
    private Task? Admit(ConsumeContext context, IReadOnlyBasicProperties properties)
    {
        var received = context.ReceiveContext;
        return window.TryAdmit(received.Body.Length ?? 0, received.Redelivered)
            ? SettleAsync(received.Body.GetBytes(), properties, context.CancellationToken)
            : null;
    }

    // Everything before this method's first await runs in the queue's order, including taking the arrival time.
    private async Task SettleAsync(byte[] body, IReadOnlyBasicProperties properties, CancellationToken cancellation)
    {
        try
        {
            var arrivedAt = Requeuer.FirstArrival(properties, ingestor.NextArrival());
            for (var needsCopy = Requeuer.IsNearDeliveryLimit(properties); ; needsCopy = true)
            {
                // A message that is near its delivery limit, or has just failed, is republished. If the broker does not take the copy, a
                // commit is the only way to make the message safe.
                if ((needsCopy && await SucceedsAsync(requeuer.RequeueAsync(body, arrivedAt, cancellation)))
                    || await SucceedsAsync(queue.SubmitAsync(() => Read(body, arrivedAt), body.Length <= SmallBytes, cancellation)))
                {
                    return;
                }

                // The service is at fault, not the message. After a pause it is republished to the back of the queue, so that other
                // messages get through until the fault is fixed.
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
