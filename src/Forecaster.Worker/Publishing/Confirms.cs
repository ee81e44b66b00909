using RabbitMQ.Client;
using RabbitMQ.Client.Events;

namespace Forecaster.Worker.Publishing;

/// <summary>Awaits the broker's confirms for one batch. The client's own tracking throws an exception for every returned message.</summary>
internal sealed class Confirms : IDisposable
{
    private readonly TaskCompletionSource<IReadOnlyList<string>> all = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly List<string> returned = [];
    private readonly SortedSet<ulong> awaited;
    private readonly IChannel channel;

    /// <param name="first">The sequence number of the batch's first message.</param>
    public Confirms(IChannel channel, ulong first, int count)
    {
        this.channel = channel;
        awaited = [.. Enumerable.Range(0, count).Select(i => first + (ulong)i)];
        channel.BasicAcksAsync += OnAck;
        channel.BasicNacksAsync += OnNack;
        channel.BasicReturnAsync += OnReturn;
        channel.ChannelShutdownAsync += OnShutdown;
    }

    /// <summary>Gives the routing keys of the messages that came back, each of which is returned before it is confirmed.</summary>
    public Task<IReadOnlyList<string>> All => all.Task;

    public void Dispose()
    {
        channel.BasicAcksAsync -= OnAck;
        channel.BasicNacksAsync -= OnNack;
        channel.BasicReturnAsync -= OnReturn;
        channel.ChannelShutdownAsync -= OnShutdown;
    }

    // The client calls these one at a time, from the loop that reads the socket.
    private Task OnAck(object sender, BasicAckEventArgs ack)
    {
        awaited.Remove(ack.DeliveryTag);
        while (ack.Multiple && awaited.Count > 0 && awaited.Min < ack.DeliveryTag)
        {
            awaited.Remove(awaited.Min);
        }

        if (awaited.Count == 0)
        {
            all.TrySetResult(returned);
        }

        return Task.CompletedTask;
    }

    private Task OnReturn(object sender, BasicReturnEventArgs message)
    {
        returned.Add(message.RoutingKey);
        return Task.CompletedTask;
    }

    private Task OnNack(object sender, BasicNackEventArgs nack) => Fail("the broker refused an event; a subscriber's queue may be full");

    private Task OnShutdown(object sender, ShutdownEventArgs shutdown) => Fail(shutdown.ReplyText);

    private Task Fail(string reason)
    {
        all.TrySetException(new IOException(reason));
        return Task.CompletedTask;
    }
}
