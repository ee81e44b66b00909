using RabbitMQ.Client;
using RabbitMQ.Client.Events;
using RabbitMQ.Client.Exceptions;

namespace Forecaster.Service.Publishing;

/// <summary>Collects the broker's answers for one batch. The client's own tracking throws for every returned message.</summary>
internal sealed class Confirms : IDisposable
{
    private readonly TaskCompletionSource all = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly List<string> returned = [];
    private readonly Lock gate = new();
    private readonly Answer[] answers;
    private readonly IChannel channel;
    private readonly ulong first;
    private int firstAwaited;

    /// <param name="first">The sequence number of the batch's first message.</param>
    public Confirms(IChannel channel, ulong first, int count)
    {
        (this.channel, this.first, answers) = (channel, first, new Answer[count]);
        channel.BasicAcksAsync += OnAck;
        channel.BasicNacksAsync += OnNack;
        channel.BasicReturnAsync += OnReturn;
        channel.ChannelShutdownAsync += OnShutdown;
    }

    /// <summary>Ends when every message has its answer, and fails if the channel closes first.</summary>
    public Task All => all.Task;

    /// <param name="otherwise">Stands in for each answer that has not come.</param>
    public SendResult SoFar(Answer otherwise)
    {
        lock (gate)
        {
            return new SendResult(Array.ConvertAll(answers, answer => answer == Answer.None ? otherwise : answer), [.. returned]);
        }
    }

    public void Dispose()
    {
        channel.BasicAcksAsync -= OnAck;
        channel.BasicNacksAsync -= OnNack;
        channel.BasicReturnAsync -= OnReturn;
        channel.ChannelShutdownAsync -= OnShutdown;
    }

    private Task OnAck(object sender, BasicAckEventArgs ack) => Record(ack.DeliveryTag, ack.Multiple, Answer.Confirmed);

    private Task OnNack(object sender, BasicNackEventArgs nack) => Record(nack.DeliveryTag, nack.Multiple, Answer.Refused);

    private Task Record(ulong number, bool withAllBefore, Answer answer)
    {
        lock (gate)
        {
            var last = (int)(number - first);
            for (var place = withAllBefore ? firstAwaited : last; place <= last; place++)
            {
                answers[place] = answers[place] == Answer.None ? answer : answers[place];
            }

            firstAwaited = Array.IndexOf(answers, Answer.None, firstAwaited);
            if (firstAwaited < 0)
            {
                all.TrySetResult();
            }
        }

        return Task.CompletedTask;
    }

    // A message is returned before it is confirmed.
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
