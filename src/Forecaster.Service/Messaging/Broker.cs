using System.Net.Security;
using System.Security.Authentication;
using Forecaster.Core;
using MassTransit;
using RabbitMQ.Client;

namespace Forecaster.Service.Messaging;

/// <summary>How to reach RabbitMQ. Both clients forgive some certificate errors by default, and neither may here.</summary>
internal sealed class Broker
{
    // The most that any broker allows. A client that refused a larger message would drop its connection, and be sent it again for ever.
    private const uint LargestMessage = 512 * 1024 * 1024;

    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(30);

    private readonly ConnectionFactory factory;

    /// <exception cref="InputException">The address is not one. The message does not repeat it, as it holds a password.</exception>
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
        factory.MaxInboundMessageBodySize = LargestMessage;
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

    /// <summary>Closes a connection, but does not wait on a broker that has stopped reading, as in an alarm.</summary>
    public static void Close(IConnection? connection) => connection?.DisposeAsync().AsTask().Wait(TimeSpan.FromSeconds(1));

    public void Configure(IRabbitMqBusFactoryConfigurator rabbit, string queue) =>
        rabbit.Host(factory.HostName, (ushort)factory.Endpoint.Port, factory.VirtualHost, $"consumer of {queue}", host =>
        {
            host.Username(factory.UserName);
            host.Password(factory.Password);
            host.Heartbeat(Heartbeat);
            host.MaxMessageSize(LargestMessage);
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
