using System.Net;
using System.Net.Sockets;

namespace Forecaster.Worker.Tests.EndToEnd.Harness;

/// <summary>Stands between the service and a test's own server, so that the test can cut the line.</summary>
internal sealed class TcpRelay : IDisposable
{
    private readonly TcpListener listener;
    private CancellationTokenSource line = new();

    /// <summary>The line starts cut.</summary>
    public TcpRelay(string host, int port)
    {
        line.Cancel();
        listener = new TcpListener(IPAddress.Loopback, Port);
        listener.Start();
        _ = AcceptAsync(host, port);
    }

    public int Port { get; } = ChildProcess.FreePort();

    /// <summary>Ends a connection, in place of passing on what its client has sent.</summary>
    public Func<ReadOnlyMemory<byte>, bool> Drops { get; init; } = _ => false;

    public void Mend() => line = new CancellationTokenSource();

    public void Cut() => line.Cancel();

    public void Dispose()
    {
        Cut();
        listener.Dispose();
    }

    private async Task RelayAsync(TcpClient client, string host, int port, CancellationToken cut)
    {
        using (client)
        using (var server = new TcpClient { NoDelay = true })
        {
            client.NoDelay = true;
            await server.ConnectAsync(host, port, cut);
            await Task.WhenAny(
                ForwardAsync(client.GetStream(), server.GetStream(), cut),
                server.GetStream().CopyToAsync(client.GetStream(), cut));
        }
    }

    private async Task ForwardAsync(Stream client, Stream server, CancellationToken cut)
    {
        var buffer = new byte[64 * 1024];
        while (await client.ReadAsync(buffer, cut) is > 0 and var length && !Drops(buffer.AsMemory(0, length)))
        {
            await server.WriteAsync(buffer.AsMemory(0, length), cut);
        }
    }

    private async Task AcceptAsync(string host, int port)
    {
        while (true)
        {
            _ = RelayAsync(await listener.AcceptTcpClientAsync(), host, port, line.Token);
        }
    }
}
