using RabbitMQ.Client;

namespace Forecaster.Service.Messaging;

/// <summary>A connection for publishing. One that an alarm blocks must be kept, since only it will be told when the alarm ends.</summary>
internal sealed class PublishingConnection(Broker broker, string purpose) : IDisposable
{
    private IConnection? connection;
    private volatile string? blockedBy;
    private CancellationTokenSource blocking = new();

    /// <summary>Null unless an alarm blocks it now.</summary>
    public BrokerBlockedException? Blocked => blockedBy is { } reason && connection is { IsOpen: true } ? new(reason) : null;

    /// <summary>Set from the first alarm since it was opened.</summary>
    public CancellationToken Blocking => blocking.Token;

    /// <summary>Connects afresh, and gives a channel with confirms.</summary>
    public async Task<IChannel> ReopenAsync(bool awaitsEachConfirm, CancellationToken cancellation)
    {
        Dispose();
        (connection, blockedBy, blocking) = (null, null, new CancellationTokenSource());
        connection = await broker.ConnectAsync(purpose, cancellation);
        connection.ConnectionUnblockedAsync += (_, _) => Task.FromResult(blockedBy = null);
        connection.ConnectionBlockedAsync += (_, blocked) =>
        {
            blockedBy = blocked.Reason;
            return Task.FromResult(blocking.CancelAsync());
        };
        return await connection.CreateChannelAsync(new(publisherConfirmationsEnabled: true, awaitsEachConfirm), cancellation);
    }

    public void Dispose() => Broker.Close(connection);
}
