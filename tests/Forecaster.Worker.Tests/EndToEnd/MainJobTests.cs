using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Worker.Tests.EndToEnd.Harness;
using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using static Forecaster.Tests.ServiceProcess;

namespace Forecaster.Worker.Tests.EndToEnd;

/// <summary>A count goes in on the queue, and a forecast comes out on schedule.</summary>
public class MainJobTests(RabbitNode node)
{
    private const string EveryTwoSeconds = "0/2 * * * * ?";

    [Theory]
    [InlineData(StoreKind.Sqlite)]
    [InlineData(StoreKind.SqlServer)]
    public async Task Pika_SendsJember_ReceivesForecastsAtTheNextFiring(StoreKind kind)
    {
        var broker = await node.NewHostAsync();
        var python = await Pika.PythonAsync();
        await using var store = await TestStore.CreateAsync(kind, migrate: false);
        using var service = await StartAsync(store, Broker(broker), Cron(EveryTwoSeconds));

        var script = Path.Combine(Repository.Root, "tests", "Forecaster.Worker.Tests", "EndToEnd", "pika_cycle.py");
        using var pika = new ChildProcess(python, [script, broker, Samples.JemberFile]);

        Assert.True(await pika.ExitAsync() == 0, pika.Output);
        var forecast = JsonElement.Parse(pika.Output);
        Assert.Equal(
            ("Jember", 2017, 1),
            (forecast.GetProperty("region").GetString(), Number(forecast, "origin"), Number(forecast, "version")));
        var expected = (await CommandRun.JsonOf("forecast", Samples.JemberFile)).EnumerateArray();
        var points = forecast.GetProperty("points").EnumerateArray();
        Assert.Equal([2018, 2019, 2020, 2021, 2022], points.Select(point => Number(point, "year")));
        Assert.Equal(expected.Select(row => Number(row, "value")), points.Select(point => Number(point, "value")));
    }

    [Fact]
    public async Task MassTransitClient_SendsJember_ReceivesTheContracts()
    {
        var broker = await node.NewHostAsync();
        await using var store = await TestStore.CreateAsync(migrate: false);
        using var service = await StartAsync(store, Broker(broker), Cron(EveryTwoSeconds));
        var (receipt, forecast, completed) = (Inbox<SubmissionProcessed>(), Inbox<ForecastPublished>(), Inbox<RunCompleted>());
        await using var client = new ServiceCollection().AddLogging().AddMassTransit(configure =>
        {
            configure.DisableUsageTelemetry();
            configure.UsingRabbitMq((_, rabbit) =>
            {
                rabbit.Host(new Uri(broker));
                rabbit.ReceiveEndpoint("reports", endpoint =>
                {
                    endpoint.ConfigureConsumeTopology = false;
                    endpoint.UseRawJsonDeserializer(isDefault: true);
                    endpoint.Bind(Topology.EventsExchange, bind => (bind.ExchangeType, bind.RoutingKey) = ("topic", "#"));
                    endpoint.Handler<SubmissionProcessed>(context => Task.FromResult(receipt.TrySetResult(context.Message)));
                    endpoint.Handler<ForecastPublished>(context => Task.FromResult(forecast.TrySetResult(context.Message)));
                    endpoint.Handler<RunCompleted>(context =>
                        Task.FromResult(context.Message.Changed > 0 && completed.TrySetResult(context.Message)));
                });
            });
        }).BuildServiceProvider();
        var bus = client.GetRequiredService<IBusControl>();
        await bus.StartAsync();

        var queue = await bus.GetSendEndpoint(new Uri($"exchange:{Topology.MeasurementsQueue}"));
        var parameters = new Dictionary<string, object> { ["area"] = 3293.34 };
        await queue.Send(Samples.Jember with
        {
            Id = "jember",
            ReportedAt = DateTimeOffset.UtcNow,
            Models = [new("Jember", "population", "logistic-parabolic") { Parameters = parameters }],
        });

        await Task.WhenAll(receipt.Task, forecast.Task, completed.Task).WaitAsync(Wait.Patience);
        await bus.StopAsync();
        Assert.Equal(
            ("jember", 28, 0),
            ((await receipt.Task).SubmissionId, (await receipt.Task).Added, (await receipt.Task).Rejected.Count));
        Assert.Equal("logistic-parabolic", (await forecast.Task).Model);
        Assert.Equal([2018, 2019, 2020, 2021, 2022], (await forecast.Task).Points.Select(point => point.Year));
        Assert.Equal((await forecast.Task).RunId, (await completed.Task).RunId);
    }

    [Theory]
    [InlineData(StoreKind.Sqlite)]
    [InlineData(StoreKind.SqlServer)]
    public async Task AfterARestart_OneMoreCount_MovesTheOriginWithoutTheHistory(StoreKind kind)
    {
        var broker = await node.NewHostAsync();
        await using var store = await TestStore.CreateAsync(kind, migrate: false);
        await using var client = await BrokerClient.ConnectAsync(broker);
        using (var first = await StartAsync(store, Broker(broker)))
        {
            await client.SendAsync(Samples.Jember);
            await client.ReceiptsAsync();
            Assert.Equal(0, await first.Process.TerminateAsync());
        }

        // Whatever read these rows would now fail.
        await store.ExecuteAsync("UPDATE counts SET status = 'unreadable', value = 0");
        using var second = await StartAsync(store, Broker(broker));
        await client.SendAsync(Samples.Population("Jember", 2018, 2_440_714));
        Assert.Equal(1, (await client.ReceiptsAsync(2))[1].Added);
        await second.RunAsync();

        using var folder = new TempFolder();
        var all = folder.Write("all.csv", $"{File.ReadAllText(Samples.JemberFile).TrimEnd()}\nJember,population,2018,2440714\n");
        Assert.Equal(2018, Assert.Single(await client.ReceiveAsync<ForecastPublished>("forecast.published.population")).Origin);
        var stored = await CommandRun.OutputOf(["export", .. store.Arguments]);
        Assert.Equal(await CommandRun.OutputOf("forecast", all), CommandRun.Unversioned(stored));
        Assert.All(client.Events, one => Assert.True(one.Persistent));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Submit_OverTheQueueOrHttp_PrintsTheReceipt(bool overTheQueue)
    {
        string[] broker = overTheQueue ? [Broker(await node.NewHostAsync())] : [];
        await using var store = await TestStore.CreateAsync(migrate: false);
        using var service = await StartAsync(store, broker);
        string[] submit = ["submit", Samples.JemberFile, .. overTheQueue ? broker : ["--url", service.Url]];

        Assert.Equal(28, Number((await CommandRun.JsonOf(submit))[0], "added"));
        Assert.Equal(28, Number((await CommandRun.JsonOf(submit))[0], "unchanged"));
    }

    private static int Number(JsonElement element, string name) => element.GetProperty(name).GetInt32();

    private static TaskCompletionSource<T> Inbox<T>() => new(TaskCreationOptions.RunContinuationsAsynchronously);
}
