using System.Diagnostics;
using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Files.Submissions;
using Forecaster.Service.Messaging;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;

namespace Forecaster.Benchmarks;

/// <summary>
/// A backlog of submissions, each with an id and the next year's count of a stored series. Forecaster and a bare consumer are both
/// timed from their first receipt to their last.
/// </summary>
internal static class QueueBenchmark
{
    private const int Messages = 100_000;
    private const int Rounds = 3;

    public static async Task RunAsync()
    {
        using var folder = new TempFolder();
        using var node = new RabbitNode();
        var counts = Panel.Counts(Messages, years: 11).ToLookup(count => count.Year == Panel.LastYear);
        await Command.MeasureAsync(folder["out.csv"], "run", Panel.Write(folder["past.csv"], counts[false]), "--data", folder["data"]);
        var submissions = counts[true].Select(count => new Submission { Id = count.Region, Source = "office", Measurements = [count] });
        List<byte[]> bodies = [.. submissions.Select(one => JsonSerializer.SerializeToUtf8Bytes(one, MessageJson.Options))];

        var rounds = new List<(double Forecaster, double Bare)>();
        for (var round = 0; round < Rounds; round++)
        {
            await Command.MeasureAsync(folder["out.csv"], "backup", folder[$"data{round}"], "--data", folder["data"]);
            rounds.Add((
                await ForecasterAsync(await node.NewHostAsync(), bodies, folder[$"data{round}"]),
                await BareAsync(await node.NewHostAsync(), bodies, folder[$"bare{round}.db"])));
        }

        Report.Figure("Forecaster, to commit and receipt", rounds.Select(round => round.Forecaster), "a second");
        Report.Figure("A bare batch consumer, to commit and receipt", rounds.Select(round => round.Bare), "a second");
        Report.Figure("Forecaster's speed", rounds.Select(round => round.Forecaster / round.Bare), "of the bare consumer's");
    }

    private static async Task<double> ForecasterAsync(string address, List<byte[]> bodies, string data)
    {
        await using var queues = await Queues.DeclareAsync(address);
        await queues.PublishAsync("", Topology.MeasurementsQueue, bodies);
        using var worker = new ServingWorker(data, $"--ConnectionStrings:RabbitMq={address}");
        return await ReceiptsInASecondAsync(queues);
    }

    private static async Task<double> ReceiptsInASecondAsync(Queues queues)
    {
        var first = await queues.UntilEventsAsync(1);
        var watch = Stopwatch.StartNew();
        await queues.UntilEventsAsync(Messages);
        return (Messages - first) / watch.Elapsed.TotalSeconds;
    }

    private static async Task<double> BareAsync(string address, List<byte[]> bodies, string path)
    {
        await using var queues = await Queues.DeclareAsync(address);
        await queues.PublishAsync("", Topology.MeasurementsQueue, bodies);
        using var store = new BareStore(path);
        await using var receipts = await Queues.DeclareAsync(address);
        var consumer = new BareConsumer(store, receipts);
        await using var services = new ServiceCollection().AddLogging().AddMassTransit(bus =>
        {
            bus.DisableUsageTelemetry();
            bus.UsingRabbitMq((_, rabbit) =>
            {
                new Broker(address).Configure(rabbit, Topology.MeasurementsQueue);
                rabbit.ReceiveEndpoint(Topology.MeasurementsQueue, consumer.Connect);
            });
        }).BuildServiceProvider();
        var bus = services.GetRequiredService<IBusControl>();
        await bus.StartAsync();
        var rate = await ReceiptsInASecondAsync(queues);
        await bus.StopAsync();
        return rate;
    }

    /// <summary>Commits a batch, has its receipts confirmed, and only then acknowledges it.</summary>
    private sealed class BareConsumer(BareStore store, Queues receipts) : IConsumer<Batch<Submission>>
    {
        public void Connect(IRabbitMqReceiveEndpointConfigurator endpoint)
        {
            endpoint.SetQuorumQueue();
            endpoint.PrefetchCount = 1000;
            endpoint.UseRawJsonDeserializer(RawSerializerOptions.All, isDefault: true);
            endpoint.Batch<Submission>(batch =>
            {
                (batch.MessageLimit, batch.ConcurrencyLimit, batch.TimeLimit) = (200, 1, TimeSpan.FromMilliseconds(50));
                batch.Consumer(() => this);
            });
        }

        public Task Consume(ConsumeContext<Batch<Submission>> context)
        {
            store.Insert(context.Message.Select(message => message.Message.Measurements[0]));
            var bodies = context.Message.Select(one => JsonSerializer.SerializeToUtf8Bytes(
                new SubmissionProcessed { EventId = Guid.NewGuid(), SubmissionId = one.Message.Id!, Source = "office", Added = 1 },
                MessageJson.Options));
            return receipts.PublishAsync(Topology.EventsExchange, Topology.SubmissionProcessedKey, bodies);
        }
    }
}
