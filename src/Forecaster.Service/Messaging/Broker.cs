using System.Net.Security;
using System.Security.Authentication;
using Forecaster.Core;
using MassTransit;
using RabbitMQ.Client;

namespace Forecaster.Service.Messaging;

/// <summary>
/// The connection settings for RabbitMQ, shared by MassTransit and RabbitMQ.Client. Both tolerate some certificate errors by default, so
/// both are configured here to reject them.
/// </summary>
internal sealed class Broker
{
    // The largest message that any broker allows. A client with a lower limit would drop its connection on a larger message, and have it
    // redelivered for ever.
    private const uint MaxMessageBytes = 512 * 1024 * 1024;

    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(30);

    private readonly ConnectionFactory factory;

    /// <exception cref="InputException">The address is invalid. The message does not repeat it, as it holds a password.</exception>
    public Broker(string address)
    {
        try
        {
            factory = new ConnectionFactory { Uri = new Uri(address), AutomaticRecoveryEnabled = false, RequestedHeartbeat = Heartbeat };
        }
        catch (Exception exception) when (exception is UriFormatException or ArgumentException)
        {
            throw new InputException(
                "ConnectionStrings:RabbitMq must look like amqp://USER:PASSWORD@HOST:PORT/VHOST or amqps://…, "
                + "with special characters %-encoded");
        }

        factory.Ssl.AcceptablePolicyErrors = SslPolicyErrors.None;
        factory.Ssl.ServerName = factory.HostName;
        factory.RequestedConnectionTimeout = TimeSpan.FromSeconds(10);
        factory.MaxInboundMessageBodySize = MaxMessageBytes;
    }

    /// <summary>Names the broker in messages, without any secret.</summary>
    public string Description => $"RabbitMQ at {factory.HostName}:{factory.Endpoint.Port}";

    /// <exception cref="IOException">The broker cannot be reached, or refuses the login.</exception>
    public async Task<IConnection> ConnectAsync(string purpose, CancellationToken cancellation)
    {
        try
        {
            return await factory.CreateConnectionAsync($"forecaster {purpose}", cancellation);
        }
        catch (RabbitMQ.Client.Exceptions.BrokerUnreachableException exception)
        {
            throw new IOException($"cannot connect to {Description}: {exception.GetBaseException().Message}", exception);
        }
    }

    /// <summary>
    /// Closes a connection, waiting at most a second. A broker with a memory or disk alarm has stopped reading, and would not answer.
    /// </summary>
    public static void Close(IConnection? connection) => connection?.DisposeAsync().AsTask().Wait(TimeSpan.FromSeconds(1));

    public void Configure(IRabbitMqBusFactoryConfigurator rabbit, string queue) =>
        rabbit.Host(factory.HostName, (ushort)factory.Endpoint.Port, factory.VirtualHost, $"consumer of {queue}", host =>
        {
            host.Username(factory.UserName);
            host.Password(factory.Password);
            host.Heartbeat(Heartbeat);
            host.MaxMessageSize(MaxMessageBytes);
            if (factory.Ssl.Enabled)
            {
                host.UseSsl(tls =>
                {
                    tls.Protocol = SslProtocols.None;
                    tls.EnforcePolicyErrors(SslPolicyErrors.RemoteCertificateChainErrors | SslPolicyErrors.RemoteCertificateNameMismatch);
                });
            }
        });
}
