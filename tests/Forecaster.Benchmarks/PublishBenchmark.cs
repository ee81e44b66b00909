using System.Diagnostics;
using Forecaster.Contracts;

namespace Forecaster.Benchmarks;

/// <summary>
/// A run, from its request until its last event is in a subscriber's queue, beside publishing the same bodies and no more.
/// </summary>
internal static class PublishBenchmark
{
    private const int Series = 100_000;

    public static async Task RunAsync()
    {
        using var folder = new TempFolder();
        using var node = new RabbitNode();
        var address = await node.NewHostAsync();
        (await ServingWorker.StartAsync(folder["data"], Panel.Write(folder["counts.csv"], Panel.Counts(Series, years: 10)))).Dispose();
        await using var queues = await Queues.DeclareAsync(address);
        using var worker = await ServingWorker.StartAsync(folder["data"], $"--ConnectionStrings:RabbitMq={address}");
        foreach (var forecasts in new[] { "all new", "unchanged" })
        {
            var watch = Stopwatch.StartNew();
            await worker.RunAsync();
            await queues.UntilEventsAsync(Series + 1);
            var run = watch.Elapsed.TotalSeconds;
            var bodies = await queues.TakeEventsAsync(Series + 1);

            watch.Restart();
            await queues.PublishAsync(Topology.EventsExchange, Topology.ForecastPublishedKey("population"), bodies);
            var bare = watch.Elapsed.TotalSeconds;
            await queues.TakeEventsAsync(Series + 1);
            Report.Figure($"A run of 100,000 series, {forecasts}", run, "s");
            Report.Figure("Bare confirmed publishing", bare, "s");
            Report.Figure("Forecaster's speed", bare / run, "of bare publishing's");
        }
    }
}
