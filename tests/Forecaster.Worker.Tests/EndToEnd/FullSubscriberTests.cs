using Forecaster.Contracts;
using Forecaster.Worker.Tests.EndToEnd.Harness;
using static Forecaster.Tests.ServiceProcess;

namespace Forecaster.Worker.Tests.EndToEnd;

public class FullSubscriberTests(RabbitNode node)
{
    [Fact]
    public async Task TheOthers_AreNeitherFloodedNorStarved_AndItMissesNothing()
    {
        const int Events = 10;
        var broker = await node.NewHostAsync();
        await using var store = await TestStore.CreateAsync();
        await using var client = await BrokerClient.ConnectAsync(broker);
        var small = new Dictionary<string, object?> { ["x-max-length"] = 2, ["x-overflow"] = "reject-publish" };
        await client.Channel.QueueDeclareAsync("small", durable: true, exclusive: false, autoDelete: false, small);
        await client.Channel.QueueBindAsync("small", Topology.EventsExchange, Topology.SubmissionProcessedKey);
        using var service = await StartAsync(store, Broker(broker));

        for (var i = 0; i < Events; i++)
        {
            await service.SubmitAsync(Samples.Population("a", 2000 + i, 5));
        }

        await service.RunAsync();
        await client.ReceiveAsync<RunCompleted>(Topology.RunCompletedKey);

        // However often the refused events are tried, only the oldest of them is repeated.
        var seen = (await client.ReceiptsAsync(Events + 3)).CountBy(receipt => receipt.EventId).ToList();
        Assert.Equal(Events, seen.Count);
        Assert.Single(seen, one => one.Value > 1);
        Assert.Single(client.Received<ForecastPublished>("forecast.published"));
        Assert.Equal(Events - 2, (await store.QueryAsync<long>("SELECT id FROM outbox")).Count);
        await service.UntilLoggedAsync("queue is full");

        var taken = new HashSet<string?>();
        await Wait.UntilAsync("the slow subscriber has them all", async () =>
            await client.Channel.BasicGetAsync("small", autoAck: true) is { } got
            && taken.Add(got.BasicProperties.MessageId)
            && taken.Count == Events);
        await Wait.UntilAsync("the outbox is empty", async () => await store.QueryAsync<long>("SELECT id FROM outbox") is []);
    }
}
