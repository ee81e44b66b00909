using Forecaster.Service.Health;
using Forecaster.Service.Messaging;
using Forecaster.Service.Publishing;
using MassTransit;

namespace Forecaster.Service.Forecasting;

/// <summary>A hint between workers. The store says which parts are left, so a lost or repeated one does no harm.</summary>
internal sealed record RunPartDue(string RunId, int Part);

/// <summary>Shares the parts of a run among the workers, and does this worker's share.</summary>
internal sealed partial class RunPartListener(
    ForecastRuns runs, OutboxService events, Broker broker, StoreGate gate, TimeProvider clock, ILoggerFactory logs)
    : QueueListener(Queue, broker, gate, clock, logs), IConsumer<RunPartDue>
{
    private const string Queue = "forecaster.run-parts";

    private static readonly TimeSpan LongestWaitForBroker = TimeSpan.FromSeconds(5);

    private readonly ILogger logger = logs.CreateLogger<RunPartListener>();
    private string? lastLeftRun;

    /// <returns>False where the broker has not taken them all.</returns>
    public async Task<bool> TryShareAsync(string runId, IEnumerable<int> parts, CancellationToken stopping)
    {
        // In an alarm, sending would block this connection, and the parts that it consumes.
        if (Bus is not { } bus || !events.CanSend)
        {
            return false;
        }

        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        timeout.CancelAfter(LongestWaitForBroker);
        try
        {
            var queue = await bus.GetSendEndpoint(new Uri($"exchange:{Queue}")).WaitAsync(timeout.Token);
            await Task.WhenAll(parts.Select(part => queue.Send(new RunPartDue(runId, part), timeout.Token))).WaitAsync(timeout.Token);
            return true;
        }
        catch (Exception exception) when (!stopping.IsCancellationRequested)
        {
            LogNotShared(runId, exception.Message);
            return false;
        }
    }

    public async Task Consume(ConsumeContext<RunPartDue> context)
    {
        var (runId, part) = context.Message;
        try
        {
            await runs.ForecastPartAsync(runId, part);
            await runs.TryCompleteAsync(runId);
        }
        catch (Exception exception)
        {
            // In an outage every part of the run fails alike.
            if (Interlocked.Exchange(ref lastLeftRun, runId) != runId)
            {
                LogLeft(runId, exception.Message);
            }
        }
    }

    protected override Task Connect(IRabbitMqReceiveEndpointConfigurator endpoint)
    {
        endpoint.PrefetchCount = 2;
        endpoint.ConfigureConsumeTopology = false;
        endpoint.Instance(this);
        return new TaskCompletionSource().Task;
    }

    [LoggerMessage(LogLevel.Warning, "Parts of run {RunId} are left for when it resumes: {Reason}")]
    private partial void LogLeft(string runId, string reason);

    [LoggerMessage(LogLevel.Warning, "Run {RunId} could not be shared through the broker, and goes on here: {Reason}")]
    private partial void LogNotShared(string runId, string reason);
}
