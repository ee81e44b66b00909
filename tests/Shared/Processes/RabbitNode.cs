using System.Text.Json;
using RabbitMQ.Client;
using RabbitMQ.Client.Exceptions;

namespace Forecaster.Tests;

/// <summary>
/// A private RabbitMQ node on loopback, started when it is first needed. Tests share one by taking it in their constructor,
/// each on a virtual host of its own. A test that stops the broker makes a node for itself.
/// </summary>
public sealed class RabbitNode : IDisposable
{
    public const string Password = "broker-secret-for-tests";

    private const int VirtualHosts = 30;

    // The script in the lib folder runs as the calling user. The one on Debian's PATH would switch to the system's node.
    private static readonly string? Script = new[] { "/usr/lib/rabbitmq/bin", "/opt/homebrew/sbin", "/usr/local/sbin" }
        .Select(folder => Path.Combine(folder, "rabbitmq-server"))
        .FirstOrDefault(File.Exists);

    private readonly TempFolder home = new();
    private readonly int port = ChildProcess.FreePort();
    private readonly int epmdPort = ChildProcess.FreePort();
    private readonly Lazy<Task> firstStart;
    private ChildProcess? epmd;
    private ChildProcess? server;
    private int hostsUsed;

    public RabbitNode() => firstStart = new(StartAsync);

    /// <summary>More lines for rabbitmq.conf.</summary>
    public string ExtraConfiguration { get; init; } = "";

    /// <summary>More users, with the same password.</summary>
    public IReadOnlyList<BrokerAccount> Accounts { get; init; } = [];

    /// <summary>Starts the node if need be. Skips the test where RabbitMQ is not installed.</summary>
    /// <returns>The address of a virtual host that no other test has.</returns>
    public async Task<string> NewHostAsync()
    {
        Assert.SkipWhen(Script is null, "The broker is absent: install rabbitmq-server.");
        var number = Interlocked.Increment(ref hostsUsed);
        Assert.InRange(number, 1, VirtualHosts);
        await firstStart.Value;
        return Address(number);
    }

    public async Task StartAsync()
    {
        epmd ??= new ChildProcess("epmd", ["-address", "127.0.0.1", "-port", $"{epmdPort}"]);
        server = new ChildProcess(Script!, [], Configure());
        await Wait.UntilAsync("the broker is up", async () =>
        {
            Assert.False(server.HasExited, server.Output);
            try
            {
                await using var connection = await new ConnectionFactory { Uri = new Uri(Address(VirtualHosts)) }.CreateConnectionAsync();
                return true;
            }
            catch (BrokerUnreachableException)
            {
                return false;
            }
        });
    }

    /// <summary>Kills the node. Its data stay for the next start.</summary>
    public void Kill()
    {
        server?.Dispose();
        server = null;
    }

    public void Dispose()
    {
        Kill();
        epmd?.Dispose();
        home.Dispose();
    }

    private string Address(int host) => $"amqp://tester:{Password}@127.0.0.1:{port}/test{host}";

    private Dictionary<string, string> Configure()
    {
        var hosts = Enumerable.Range(1, VirtualHosts).Select(number => $"test{number}").ToList();
        BrokerAccount[] accounts = [new("tester", ".*", ".*", ".*"), .. Accounts];
        var definitions = home.Write("definitions.json", JsonSerializer.Serialize(new
        {
            users = accounts.Select(account => new { name = account.Name, password = Password, tags = "" }),
            vhosts = hosts.Select(name => new { name }),
            permissions = hosts.SelectMany(_ => accounts, (vhost, one) =>
                new { user = one.Name, vhost, configure = one.Configure, write = one.Write, read = one.Read }),
        }));
        return new()
        {
            ["HOME"] = home.Path,
            ["ERL_EPMD_ADDRESS"] = "127.0.0.1",
            ["ERL_EPMD_PORT"] = $"{epmdPort}",
            ["RABBITMQ_NODENAME"] = $"test{port}@localhost",
            ["RABBITMQ_DIST_PORT"] = $"{ChildProcess.FreePort()}",
            ["RABBITMQ_CONF_ENV_FILE"] = home.Write("rabbitmq-env.conf", ""),
            ["RABBITMQ_ENABLED_PLUGINS_FILE"] = home.Write("enabled_plugins", "[]."),
            ["RABBITMQ_MNESIA_BASE"] = home["data"],
            ["RABBITMQ_LOG_BASE"] = home["log"],
            ["RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS"] = "-start_epmd false -kernel inet_dist_use_interface {127,0,0,1} +sbwt none",
            ["RABBITMQ_CONFIG_FILE"] = home.Write(
                "rabbitmq.conf", $"listeners.tcp.1 = 127.0.0.1:{port}\nload_definitions = {definitions}\n{ExtraConfiguration}\n"),
        };
    }
}

/// <summary>A user, with patterns for the exchanges and queues that it may use.</summary>
public sealed record BrokerAccount(string Name, string Configure, string Write, string Read);
