using RabbitMQ.Client;

namespace Forecaster.Service.Messaging;

/// <summary>
/// A connection for publishing. When a memory or disk alarm blocks it, it must be kept open, because the broker announces the end of the
/// alarm only to the connections that it blocked.
/// </summary>
internal sealed class PublishingConnection(Broker broker, string purpose) : IDisposable
{
    private IConnection? connection;
    private volatile string? blockedBy;
    private CancellationTokenSource blocking = new();

    /// <summary>The exception to throw while a broker alarm blocks the connection. Null otherwise.</summary>
    public BrokerBlockedException? Blocked => blockedBy is { } reason && connection is { IsOpen: true } ? new(reason) : null;

    /// <summary>Cancelled when an alarm first blocks the current connection. It stays cancelled until the connection is reopened.</summary>
    public CancellationToken Blocking => blocking.Token;

    /// <summary>Opens a new connection, and returns a channel with publisher confirms enabled.</summary>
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
