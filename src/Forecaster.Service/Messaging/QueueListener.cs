using Forecaster.Service.Health;
using MassTransit;
using MassTransit.RabbitMqTransport.Configuration;
using MassTransit.Transports;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Forecaster.Service.Messaging;

/// <summary>
/// Consumes one queue for as long as the service runs, on a new MassTransit bus after each failure. MassTransit's own recovery does not
/// suit. It gives up for good at a refused login, and it reconnects during a store outage, although every redelivery counts toward the
/// queue's delivery limit.
/// </summary>
internal abstract class QueueListener(string queue, Broker broker, StoreGate gate, TimeProvider clock, ILoggerFactory logs)
    : BackgroundService, IHealthCheck
{
    private static readonly TimeSpan StartTimeout = TimeSpan.FromSeconds(20);

    // A bus that fails after consuming for this long was not brought down by a poison message, so the backoff starts again.
    private static readonly TimeSpan BackoffResetAfter = TimeSpan.FromMinutes(1);

    // At a stop, a consumer that is still busy after this long, as in an outage, is cancelled. Its message stays on the queue.
    private static readonly TimeSpan ConsumerStopTimeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(12);

    private readonly Outage outage = new($"{queue} on {broker.Description}", clock, logs.CreateLogger<QueueListener>());
    private volatile IBus? running;
    private DateTimeOffset? consumingSince;

    /// <summary>Null until the first start, and while the broker is out.</summary>
    protected IBus? Bus => running;

    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken) =>
        Task.FromResult(outage.Health(hasStarted: running is not null));

    /// <summary>Adds the consumer to a new bus's endpoint.</summary>
    /// <returns>A task that completes when the consumer needs a new bus, for example to change its prefetch count.</returns>
    protected abstract Task Connect(IRabbitMqReceiveEndpointConfigurator endpoint);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        for (var (isDeclared, failures) = (false, 0); !stoppingToken.IsCancellationRequested; consumingSince = null)
        {
            try
            {
                // The first bus only declares the queue, so that offices can send to it before the store is available.
                await (isDeclared ? gate.UntilWritableAsync(stoppingToken) : Task.CompletedTask);
                await RunBusAsync(declareOnly: !isDeclared, stoppingToken);
                (isDeclared, failures) = (true, 0);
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

                // Each lost connection uses up one delivery of every unacknowledged message. If one of them is a poison message that causes
                // the loss, exponential backoff stretches the 20 deliveries that RabbitMQ 4 allows it over days.
                failures = clock.GetUtcNow() - consumingSince > BackoffResetAfter ? 1 : failures + 1;
                await Task.Delay(TimeSpan.FromSeconds(0.25 * Math.Pow(2, Math.Min(failures, 20))), stoppingToken);
            }
        }
    }

    // Only the receive endpoint is started and stopped, not the whole bus. Stopping a bus skips an endpoint that has just lost its
    // connection, and that endpoint would then reconnect and go on consuming.
    private async Task RunBusAsync(bool declareOnly, CancellationToken stopping)
    {
        await using var services = BuildBus(declareOnly);
        var bus = services.GetRequiredService<IBusInstance>();
        var (restartRequested, failure) = (Task.CompletedTask, new EndpointFailureObserver());
        var handle = bus.Bus.ConnectReceiveEndpoint(queue, configurator =>
        {
            // The queue's arguments must never change. RabbitMQ refuses to declare an existing queue with different arguments, and offices
            // declare this one too.
            var endpoint = (IRabbitMqReceiveEndpointConfigurator)configurator;
            endpoint.SetQuorumQueue();

            // There is no error queue: a bad message gets a receipt, and any other failure leaves the message where it is.
            endpoint.PublishFaults = false;
            endpoint.RethrowFaultedMessages();
            endpoint.ConnectReceiveEndpointObserver(failure);
            restartRequested = Connect(endpoint);
        });
        try
        {
            await await Task.WhenAny(handle.Ready, failure.Task).WaitAsync(StartTimeout, stopping);
            if (!declareOnly)
            {
                (running, consumingSince) = (bus.Bus, clock.GetUtcNow());
                outage.End();
                await await Task.WhenAny(restartRequested, failure.Task).WaitAsync(stopping);
            }
        }
        finally
        {
            // Stopping can take long if the broker has gone, so in that case the next bus waits at most a second for it.
            var isConnected = handle.Ready.IsCompletedSuccessfully && !failure.Task.IsCompleted;
            var stopped = StopAsync(handle, (IRabbitMqHostConfiguration)bus.HostConfiguration);
            await (isConnected ? stopped : Task.WhenAny(stopped, Task.Delay(1000, stopping)));
        }
    }

    private static async Task StopAsync(HostReceiveEndpointHandle endpoint, IRabbitMqHostConfiguration host)
    {
        foreach (var stop in new Func<CancellationToken, Task>[] { endpoint.StopAsync, host.ConnectionContextSupervisor.Stop })
        {
            using var timeout = new CancellationTokenSource(StopTimeout);
            await stop(timeout.Token).WaitAsync(timeout.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private ServiceProvider BuildBus(bool declareOnly) => new ServiceCollection()
        .AddSingleton(logs)
        .AddLogging()
        .Configure<MassTransitHostOptions>(options =>
            (options.ConsumerStopTimeout, options.StopTimeout) = (ConsumerStopTimeout, StopTimeout))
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

    /// <summary>Observes a receive endpoint. Its task fails when the endpoint stops consuming.</summary>
    private sealed class EndpointFailureObserver()
        : TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously), IReceiveEndpointObserver
    {
        public Task Ready(ReceiveEndpointReady ready) => Task.CompletedTask;

        public Task Stopping(ReceiveEndpointStopping stopping) => Task.CompletedTask;

        public Task Faulted(ReceiveEndpointFaulted faulted) => Task.FromResult(TrySetException(faulted.Exception!));

        public Task Completed(ReceiveEndpointCompleted completed) =>
            Task.FromResult(TrySetException(new IOException("the connection was lost, or the broker ended the subscription")));
    }
}
