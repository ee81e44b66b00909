using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using RabbitMQ.Client.Exceptions;

namespace Forecaster.Service.Publishing;

/// <summary>
/// Collects the publisher confirms (acks and nacks) and the returned messages for one batch. RabbitMQ.Client's own tracking is not used,
/// because it throws for every returned message.
/// </summary>
internal sealed class Confirms : IDisposable
{
    private readonly TaskCompletionSource all = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly List<string> returned = [];
    private readonly Lock gate = new();
    private readonly PublishOutcome[] outcomes;
    private readonly IChannel channel;
    private readonly ulong first;
    private int firstUnconfirmed;

    /// <param name="first">The sequence number of the batch's first message.</param>
    public Confirms(IChannel channel, ulong first, int count)
    {
        (this.channel, this.first, outcomes) = (channel, first, new PublishOutcome[count]);
        channel.BasicAcksAsync += OnAck;
        channel.BasicNacksAsync += OnNack;
        channel.BasicReturnAsync += OnReturn;
        channel.ChannelShutdownAsync += OnShutdown;
    }

    /// <summary>Completes when every message is acked or nacked, and fails if the channel closes first.</summary>
    public Task All => all.Task;

    /// <summary>The outcome of each message so far.</summary>
    /// <param name="otherwise">The outcome to report for a message that has no ack or nack yet.</param>
    public SendResult SoFar(PublishOutcome otherwise)
    {
        lock (gate)
        {
            return new SendResult(
                Array.ConvertAll(outcomes, outcome => outcome == PublishOutcome.None ? otherwise : outcome), [.. returned]);
        }
    }

    public void Dispose()
    {
        channel.BasicAcksAsync -= OnAck;
        channel.BasicNacksAsync -= OnNack;
        channel.BasicReturnAsync -= OnReturn;
        channel.ChannelShutdownAsync -= OnShutdown;
    }

    private Task OnAck(object sender, BasicAckEventArgs ack) => Record(ack.DeliveryTag, ack.Multiple, PublishOutcome.Confirmed);

    private Task OnNack(object sender, BasicNackEventArgs nack) => Record(nack.DeliveryTag, nack.Multiple, PublishOutcome.Refused);

    private Task Record(ulong deliveryTag, bool multiple, PublishOutcome outcome)
    {
        lock (gate)
        {
            var last = (int)(deliveryTag - first);
            for (var place = multiple ? firstUnconfirmed : last; place <= last; place++)
            {
                outcomes[place] = outcomes[place] == PublishOutcome.None ? outcome : outcomes[place];
            }

            firstUnconfirmed = Array.IndexOf(outcomes, PublishOutcome.None, firstUnconfirmed);
            if (firstUnconfirmed < 0)
            {
                all.TrySetResult();
            }
        }

        return Task.CompletedTask;
    }

    // The broker returns an unroutable message before it acks it, so the list of returns is complete once all the acks are in.
    private Task OnReturn(object sender, BasicReturnEventArgs message)
    {
        lock (gate)
        {
            returned.Add(message.RoutingKey);
            return Task.CompletedTask;
        }
    }

    private Task OnShutdown(object sender, ShutdownEventArgs shutdown)
    {
        all.TrySetException(new IOException(shutdown.ReplyText, new OperationInterruptedException(shutdown)));
        return Task.CompletedTask;
    }
}
