using System.Net;
using Forecaster.Contracts;
using Forecaster.Worker.Tests.EndToEnd.Harness;
using static Forecaster.Tests.ServiceProcess;

namespace Forecaster.Worker.Tests.EndToEnd;

/// <summary>Troubles that would reach other tests' workers, so these share a node of their own.</summary>
public class BrokerTroubleTests(RabbitNode node) : IClassFixture<RabbitNode>
{
    [Fact]
    public async Task Account_MadeAfterTheStart_AndMadeAgain()
    {
        var broker = new Uri(await node.NewHostAsync());
        await using var store = await TestStore.CreateAsync();
        await using var client = await BrokerClient.ConnectAsync(broker.AbsoluteUri);
        using var service = new ServiceProcess([.. store.Arguments, Broker(new UriBuilder(broker) { UserName = "late" }.Uri.AbsoluteUri)]);

        foreach (var round in new[] { 1, 2 })
        {
            await service.UntilNotReadyAsync("the broker refused the login");
            await client.SendAsync(Samples.Population("a", 2000 + round, 5));
            await node.ControlAsync("add_user", "late", RabbitNode.Password);
            await node.ControlAsync("set_permissions", "-p", broker.AbsolutePath[1..], "late", ".*", ".*", ".*");
            await client.ReceiptsAsync(round);
            await service.UntilReadyAsync();
            await node.ControlAsync("delete_user", "late");
        }

        Assert.DoesNotContain(RabbitNode.Password, service.Process.Output);
        Assert.DoesNotContain("   at ", service.Process.Output);
    }

    [Fact]
    public async Task MemoryAlarm_ShowsInReadiness_WithNoEventToSend()
    {
        var broker = await node.NewHostAsync();
        await using var store = await TestStore.CreateAsync();
        await using var client = await BrokerClient.ConnectAsync(broker);
        using var service = await StartAsync(store, Broker(broker));

        await node.ControlAsync("set_vm_memory_high_watermark", "0.000001");
        try
        {
            await service.UntilNotReadyAsync("the broker blocks publishing: low on memory");
            await service.SubmitAsync(Samples.Jember);
        }
        finally
        {
            await node.ControlAsync("set_vm_memory_high_watermark", "0.6");
        }

        await service.UntilReadyAsync();
        await service.RunAsync();
        await client.ReceiveAsync<RunCompleted>(Topology.RunCompletedKey);
        Assert.Single(await client.ReceiptsAsync());
    }

    [Fact]
    public async Task Crash_WithMessagesInHand_LogsItsStartAndItsEnd()
    {
        const int Messages = 3000;
        var broker = await node.NewHostAsync();
        await using var store = await TestStore.CreateAsync();
        using var service = await StartAsync(store, Broker(broker));
        await using (var client = await BrokerClient.ConnectAsync(broker, listen: false))
        {
            await node.SaveQueuesAsync();
            await Task.WhenAll(Enumerable.Range(0, Messages).Select(i => client.SendAsync(Samples.Population($"{i}", 2020, i))));
            node.Kill();
        }

        await service.UntilAsync("/health/ready", HttpStatusCode.ServiceUnavailable);
        await node.StartAsync();
        await service.UntilReadyAsync();

        await Wait.UntilAsync("all are stored", async () => await store.QueryAsync<int>("SELECT COUNT(*) FROM counts") is [Messages]);
        await using var reports = await BrokerClient.ConnectAsync(broker);
        await reports.ReceiptsAsync(Messages);
        await service.UntilLoggedAsync("is back");
        Assert.Equal(1u, await reports.Channel.ConsumerCountAsync(Topology.MeasurementsQueue));
        Assert.DoesNotContain("   at ", service.Process.Output);
        Assert.InRange(service.Process.Output.Split('\n').Count(line => line.Contains(" warn: ") || line.Contains(" fail: ")), 1, 9);
    }
}
