using System.Net;
using System.Text.RegularExpressions;
using Forecaster.Contracts;
using Forecaster.Worker.Tests.EndToEnd.Harness;
using static Forecaster.Tests.ServiceProcess;

namespace Forecaster.Worker.Tests.EndToEnd;

/// <summary>RabbitMQ 4 drops a message after 20 deliveries. No policy is set here, and the queue is as the first release made it.</summary>
public class DeliveryLimitTests(RabbitNode node)
{
    // Small writes still succeed, as on a disk that is all but full, so the worker takes deliveries that it cannot commit.
    private const string BreakCommits = "ALTER TABLE counts RENAME TO elsewhere";
    private const string MendCommits = "ALTER TABLE elsewhere RENAME TO counts";

    [Fact]
    public async Task TwentyThreeKills_InADatabaseOutage_LoseNothing()
    {
        var broker = await node.NewHostAsync();
        await using var store = await TestStore.CreateAsync();
        await using var client = await BrokerClient.ConnectAsync(broker);
        await Task.WhenAll(Enumerable.Range(0, 50).Select(i => client.SendAsync(Samples.Population($"{i}", 2020, i))));
        using (var outage = new DatabaseOutage(store))
        {
            outage.Begin();
            for (var kill = 0; kill < 23; kill++)
            {
                using var doomed = new ServiceProcess([.. store.Arguments, Broker(broker)]);
                await doomed.UntilAsync("/health/live", HttpStatusCode.OK);

                // Time enough to take deliveries, for a worker that would.
                await Task.Delay(700);
            }
        }

        Assert.Equal(50u, await client.Channel.MessageCountAsync(Topology.MeasurementsQueue));
        using var service = await StartAsync(store, Broker(broker));
        Assert.Equal(50, (await client.ReceiptsAsync(50)).Sum(receipt => receipt.Added));
    }

    [Fact]
    public async Task MessagesNearTheLimit_OutliveMoreKills_AndKeepTheirRank()
    {
        var broker = await node.NewHostAsync();
        await using var store = await TestStore.CreateAsync();
        await using var client = await BrokerClient.ConnectAsync(broker);
        await client.SendAsync(Samples.Population("revised", 2020, 1));
        await client.SendAsync(Samples.Population("other", 2020, 1));
        await client.WearAsync(deliveries: 19);

        // The worn messages go to the back of the queue, behind this revision.
        await client.SendAsync(Samples.Population("revised", 2020, 2));
        await store.ExecuteAsync(BreakCommits);
        for (var kill = 0; kill < 3; kill++)
        {
            using var doomed = new ServiceProcess([.. store.Arguments, Broker(broker)]);
            await doomed.UntilLoggedAsync("no such table");
        }

        await store.ExecuteAsync(MendCommits);
        using var service = await StartAsync(store, Broker(broker));

        await client.ReceiptsAsync(3);
        Assert.Equal([1, 2], await store.QueryAsync<double>("SELECT value FROM counts ORDER BY region_key"));
    }

    [Fact]
    public async Task ConsumerTimeouts_InADatabaseOutage_LoseNothing()
    {
        using var impatient = new RabbitNode { ExtraConfiguration = "consumer_timeout = 1000" };
        var broker = await impatient.NewHostAsync();
        await using var store = await TestStore.CreateAsync();
        await using var client = await BrokerClient.ConnectAsync(broker);
        await client.SendAsync(Samples.Jember);
        await client.WearAsync(deliveries: 18);
        await store.ExecuteAsync(BreakCommits);
        using var service = new ServiceProcess([.. store.Arguments, Broker(broker)]);

        await Wait.UntilAsync("it has timed out 4 times", () => Regex.Count(impatient.Log, "precondition_failed: delivery") >= 4);
        await store.ExecuteAsync(MendCommits);

        Assert.Equal(28, (await client.ReceiptsAsync())[0].Added);
        await service.UntilReadyAsync();
    }

    [Fact]
    public async Task QueueThatTheServiceDeclares_CanStillBeDeclaredByAnOffice()
    {
        var broker = await node.NewHostAsync();
        await using var store = await TestStore.CreateAsync();
        using var service = await StartAsync(store, Broker(broker));

        await using var client = await BrokerClient.ConnectAsync(broker);

        Assert.True(await client.IsConsumedAsync());
    }
}
