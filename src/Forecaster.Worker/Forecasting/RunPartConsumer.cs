using Forecaster.Worker.Hosting;
using MassTransit;

namespace Forecaster.Worker.Forecasting;

/// <summary>A hint between workers. The store says which parts are left, so a lost or repeated one does no harm.</summary>
internal sealed record RunPartDue(string RunId, int Part);

internal sealed partial class RunPartConsumer(ForecastRuns runs, StoreGate gate, ILogger<RunPartConsumer> logger) : IConsumer<RunPartDue>
{
    public const string Queue = "forecaster.run-parts";

    public async Task Consume(ConsumeContext<RunPartDue> context)
    {
        await gate.Opened.WaitAsync(context.CancellationToken);
        try
        {
            await runs.ForecastPartAsync(context.Message.RunId, context.Message.Part);
            await runs.TryCompleteAsync(context.Message.RunId);
        }
        catch (Exception exception)
        {
            LogLeft(context.Message.Part, context.Message.RunId, exception.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Part {Part} of run {RunId} is left for when the run resumes: {Reason}")]
    private partial void LogLeft(int part, string runId, string reason);
}
