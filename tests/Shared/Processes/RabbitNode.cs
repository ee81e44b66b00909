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

    private const int VirtualHosts = 36;
    private const string OnLoopback = "-start_epmd false -kernel inet_dist_use_interface {127,0,0,1}";

    // The scripts in the lib folder run as the calling user. Those on Debian's PATH would switch to the system's node.
    private static readonly string? Scripts = Environment.GetEnvironmentVariable("FORECASTER_TEST_RABBITMQ") is { Length: > 0 } given
        ? given
        : Array.Find(["/usr/lib/rabbitmq/bin", "/opt/homebrew/sbin", "/usr/local/sbin"], bin => File.Exists($"{bin}/rabbitmq-server"));

    private readonly TempFolder home = new();
    private readonly int port = ChildProcess.FreePort();
    private readonly int epmdPort = ChildProcess.FreePort();
    private readonly Lazy<Task> firstStart;
    private Dictionary<string, string>? environment;
    private ChildProcess? epmd;
    private ChildProcess? server;
    private int hostsUsed;

    public RabbitNode() => firstStart = new(StartAsync);

    /// <summary>More lines for rabbitmq.conf.</summary>
    public string ExtraConfiguration { get; init; } = "";

    /// <summary>More users, with the same password.</summary>
    public IReadOnlyList<BrokerAccount> Accounts { get; init; } = [];

    /// <summary>What the node has logged, over all its starts.</summary>
    public string Log => string.Concat(Directory.GetFiles(home["log"], "*.log").Select(File.ReadAllText));

    /// <summary>Starts the node if need be. Skips the test where RabbitMQ is not installed.</summary>
    /// <returns>The address of a virtual host that no other test has.</returns>
    public async Task<string> NewHostAsync()
    {
        Assert.SkipWhen(Scripts is null, "The broker is absent: install rabbitmq-server.");
        var number = Interlocked.Increment(ref hostsUsed);
        Assert.InRange(number, 1, VirtualHosts);
        await firstStart.Value;
        return Address(number);
    }

    public async Task StartAsync()
    {
        // Through env, which looks for it on the node's own path.
        environment ??= Configure();
        epmd ??= new ChildProcess("env", ["epmd", "-address", "127.0.0.1", "-port", $"{epmdPort}"], environment);
        server = new ChildProcess($"{Scripts}/rabbitmq-server", [], environment);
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
        },
        seen: () => server.Output);
    }

    /// <summary>Runs <c>rabbitmqctl</c> on the node.</summary>
    public async Task ControlAsync(params string[] arguments)
    {
        using var control = new ChildProcess($"{Scripts}/rabbitmqctl", arguments, environment);
        Assert.True(await control.ExitAsync() == 0, control.Output);
    }

    /// <summary>
    /// Call it between declaring queues and <see cref="Kill"/>. The broker notes a new quorum queue in a file that it saves twice a second.
    /// Killed before that, it brings the queue back without a leader, and never again confirms a message that is routed there.
    /// </summary>
    public Task SaveQueuesAsync() => ControlAsync("eval", "[dets:sync(Table) || Table <- dets:all()].");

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
            ["PATH"] = $"{Scripts}:{Environment.GetEnvironmentVariable("PATH")}",
            ["ERL_EPMD_ADDRESS"] = "127.0.0.1",
            ["ERL_EPMD_PORT"] = $"{epmdPort}",
            ["RABBITMQ_NODENAME"] = $"test{port}@localhost",
            ["RABBITMQ_DIST_PORT"] = $"{ChildProcess.FreePort()}",
            ["RABBITMQ_CONF_ENV_FILE"] = home.Write("rabbitmq-env.conf", ""),
            ["RABBITMQ_ENABLED_PLUGINS_FILE"] = home.Write("enabled_plugins", "[]."),
            ["RABBITMQ_MNESIA_BASE"] = home["data"],
            ["RABBITMQ_LOG_BASE"] = home["log"],
            ["RABBITMQ_CTL_ERL_ARGS"] = OnLoopback,

            // Threads that spin while they wait make a start on a busy machine take minutes.
            // A consumer's timeout is noticed at a channel's tick, which is otherwise once a minute.
            ["RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS"] =
                $"{OnLoopback} +sbwt none +sbwtdcpu none +sbwtdio none -rabbit channel_tick_interval 500",
            ["RABBITMQ_CONFIG_FILE"] = home.Write(
                "rabbitmq.conf",
                $"""
                listeners.tcp.1 = 127.0.0.1:{port}
                load_definitions = {definitions}
                # As in infra/rabbitmq.conf. RabbitMQ 4 would itself refuse a submission that is past the limit.
                max_message_size = 33554432
                {ExtraConfiguration}

                """),
        };
    }
}

/// <summary>A user, with patterns for the exchanges and queues that it may use.</summary>
public sealed record BrokerAccount(string Name, string Configure, string Write, string Read);
