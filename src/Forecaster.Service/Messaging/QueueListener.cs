using Forecaster.Service.Health;
using MassTransit;
using MassTransit.RabbitMqTransport.Configuration;
using MassTransit.Transports;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Forecaster.Service.Messaging;

/// <summary>
/// Consumes one queue for as long as the service runs, on a new MassTransit bus after each failure. Left to itself, a bus gives up
/// for good at a refused login, and reconnects while the store is out, though every delivery counts toward the broker's limit.
/// </summary>
internal abstract class QueueListener(string queue, Broker broker, StoreGate gate, TimeProvider clock, ILoggerFactory logs)
    : BackgroundService, IHealthCheck
{
    private static readonly TimeSpan LongestStart = TimeSpan.FromSeconds(20);

    // A bus that has consumed for this long was not lost through a message that it took at its start.
    private static readonly TimeSpan Steady = TimeSpan.FromMinutes(1);

    // A consumer that is still waiting by then, as in an outage, is cancelled, and its message stays on the queue.
    private static readonly TimeSpan LongestFinish = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan LongestStop = TimeSpan.FromSeconds(12);

    private readonly Outage outage = new($"{queue} on {broker.Description}", clock, logs.CreateLogger<QueueListener>());
    private volatile IBus? running;
    private DateTimeOffset? consumingSince;

    /// <summary>Null until the first start, and while the broker is out.</summary>
    protected IBus? Bus => running;

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken) =>
        Task.FromResult(outage.Health(hasStarted: running is not null));

    /// <summary>Adds the consumer to a new bus's endpoint.</summary>
    /// <returns>A task that ends when the consumer wants another bus.</returns>
    protected abstract Task Connect(IRabbitMqReceiveEndpointConfigurator endpoint);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        for (var (isDeclared, losses) = (false, 0); !stoppingToken.IsCancellationRequested; consumingSince = null)
        {
            try
            {
                // The first bus only declares the queue, so that offices can send to it while the store is still to come.
                await (isDeclared ? gate.UntilWritableAsync(stoppingToken) : Task.CompletedTask);
                await RunBusAsync(declareOnly: !isDeclared, stoppingToken);
                (isDeclared, losses) = (true, 0);
            }
            catch (Exception exception) when (!stoppingToken.IsCancellationRequested)
            {
                running = null;
                outage.NoteBroker(exception);
                if (consumingSince is null)
                {
                    await outage.PauseAsync(stoppingToken);
                    continue;
                }

                // Each loss costs the messages in hand a delivery. Should one of them be the cause, its 20 deliveries then last for days.
                losses = clock.GetUtcNow() - consumingSince > Steady ? 1 : losses + 1;
                await Task.Delay(TimeSpan.FromSeconds(0.25 * Math.Pow(2, Math.Min(losses, 20))), stoppingToken);
            }
        }
    }

    // Only the endpoint is started. Stopping a whole bus passes over an endpoint that has just lost its connection, which then returns.
    private async Task RunBusAsync(bool declareOnly, CancellationToken stopping)
    {
        await using var services = BuildBus(declareOnly);
        var bus = services.GetRequiredService<IBusInstance>();
        var (outgrown, loss) = (Task.CompletedTask, new Loss());
        var handle = bus.Bus.ConnectReceiveEndpoint(queue, configurator =>
        {
            // These are the first release's arguments. A queue refuses a declaration with others, an office's as well as ours.
            var endpoint = (IRabbitMqReceiveEndpointConfigurator)configurator;
            endpoint.SetQuorumQueue();

            // There is no error queue: a bad message gets a receipt, and any other failure leaves the message where it is.
            endpoint.PublishFaults = false;
            endpoint.RethrowFaultedMessages();
            endpoint.ConnectReceiveEndpointObserver(loss);
            outgrown = Connect(endpoint);
        });
        try
        {
            await await Task.WhenAny(handle.Ready, loss.Task).WaitAsync(LongestStart, stopping);
            if (!declareOnly)
            {
                (running, consumingSince) = (bus.Bus, clock.GetUtcNow());
                outage.End();
                await await Task.WhenAny(outgrown, loss.Task).WaitAsync(stopping);
            }
        }
        finally
        {
            // A stop may wait long for a broker that has gone. The next bus need not.
            var isConnected = handle.Ready.IsCompletedSuccessfully && !loss.Task.IsCompleted;
            var stopped = StopAsync(handle, (IRabbitMqHostConfiguration)bus.HostConfiguration);
            await (isConnected ? stopped : Task.WhenAny(stopped, Task.Delay(1000, stopping)));
        }
    }

    private static async Task StopAsync(HostReceiveEndpointHandle endpoint, IRabbitMqHostConfiguration host)
    {
        foreach (var stop in new Func<CancellationToken, Task>[] { endpoint.StopAsync, host.ConnectionContextSupervisor.Stop })
        {
            using var timeout = new CancellationTokenSource(LongestStop);
            await stop(timeout.Token).WaitAsync(timeout.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private ServiceProvider BuildBus(bool declareOnly) => new ServiceCollection()
        .AddSingleton(logs)
        .AddLogging()
        .Configure<MassTransitHostOptions>(options => (options.ConsumerStopTimeout, options.StopTimeout) = (LongestFinish, LongestStop))
        .AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            bus.UsingRabbitMq((_, rabbit) =>
            {
                broker.Configure(rabbit, queue);
                rabbit.DeployTopologyOnly = declareOnly;
            });
        })
        .BuildServiceProvider();

    /// <summary>Its task fails when the endpoint stops consuming.</summary>
    private sealed class Loss() : TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously), IReceiveEndpointObserver
    {
        public Task Ready(ReceiveEndpointReady ready) => Task.CompletedTask;

        public Task Stopping(ReceiveEndpointStopping stopping) => Task.CompletedTask;

        public Task Faulted(ReceiveEndpointFaulted faulted) => Task.FromResult(TrySetException(faulted.Exception!));

        public Task Completed(ReceiveEndpointCompleted completed) =>
            Task.FromResult(TrySetException(new IOException("the connection was lost, or the broker ended the subscription")));
    }
}
