using System.Net;
using System.Net.Http.Json;
using Forecaster.Contracts;
using Forecaster.Service.Forecasting;
using Forecaster.Storage.Databases;
using Forecaster.Worker.Tests.EndToEnd.Harness;
using Microsoft.Data.SqlClient;
using static Forecaster.Tests.ServiceProcess;

namespace Forecaster.Worker.Tests.EndToEnd;

/// <summary>The service waits, reports itself not ready, and carries on by itself.</summary>
public class OutageTests(RabbitNode node)
{
    [Fact]
    public async Task Broker_AbsentAtStartAndLostLater()
    {
        var broker = new Uri(await node.NewHostAsync());
        using var relay = new TcpRelay(broker.Host, broker.Port);
        await using var store = await TestStore.CreateAsync();
        await using var client = await BrokerClient.ConnectAsync(broker.AbsoluteUri);
        using var service = new ServiceProcess([.. store.Arguments, Broker(new UriBuilder(broker) { Port = relay.Port }.Uri.AbsoluteUri)]);

        foreach (var round in new[] { 1, 2 })
        {
            await service.UntilAsync("/health/ready", HttpStatusCode.ServiceUnavailable);
            await service.SubmitAsync(Samples.Population("over-http", 2000 + round, 5));
            await client.SendAsync(Samples.Population("over-the-queue", 2000 + round, 5));
            relay.Mend();
            await service.UntilReadyAsync();
            await Wait.UntilAsync("both receipts have come", () =>
                client.Received<SubmissionProcessed>("submission").Count(r => r.Added == 1) >= 2 * round);
            relay.Cut();
        }

        Assert.Equal(4, (await store.QueryAsync<int>("SELECT year FROM counts")).Count);
        Assert.DoesNotContain(RabbitNode.Password, service.Process.Output);
    }

    [Fact]
    public async Task Broker_LostWhileTheQueuesAreDeclared()
    {
        var (broker, declarations) = (new Uri(await node.NewHostAsync()), 0);
        using var relay = new TcpRelay(broker.Host, broker.Port)
        {
            Drops = sent => sent.Span.IndexOf("x-queue-type"u8) >= 0 && Interlocked.Increment(ref declarations) <= 8,
        };
        relay.Mend();
        await using var store = await TestStore.CreateAsync();
        await using var client = await BrokerClient.ConnectAsync(broker.AbsoluteUri);
        await client.SendAsync(Samples.Jember);

        using var service = await StartAsync(store, Broker(new UriBuilder(broker) { Port = relay.Port }.Uri.AbsoluteUri));

        Assert.Equal(28, (await client.ReceiptsAsync())[0].Added);
        Assert.Equal(1u, await client.Channel.ConsumerCountAsync(Topology.MeasurementsQueue));
    }

    [Fact]
    public async Task SqlServer_AbsentAtStartAndLostLater()
    {
        var broker = await node.NewHostAsync();
        await using var store = await TestStore.CreateAsync(StoreKind.SqlServer, migrate: false);
        using var outage = new DatabaseOutage(store);
        outage.Begin();
        await using var client = await BrokerClient.ConnectAsync(broker);
        using var service = new ServiceProcess([.. outage.Arguments, Broker(broker), Cron("0/2 * * * * ?")]);

        foreach (var year in new[] { 2001, 2002 })
        {
            await client.SendAsync(Samples.Population("a", year, 5));
            await service.UntilAsync("/health/ready", HttpStatusCode.ServiceUnavailable);
            await service.UntilAsync("/health/live", HttpStatusCode.OK);
            outage.End();
            await Wait.UntilAsync("its forecast has come", () => client.Received<ForecastPublished>("forecast").Any(f => f.Origin == year));
            await service.UntilReadyAsync();
            outage.Begin();
        }

        Assert.Empty(await store.QueryAsync<long>("SELECT id FROM kept_messages"));
        var password = new SqlConnectionStringBuilder(((SqlServerDatabase)store.Database).ConnectionString).Password;
        Assert.DoesNotContain(password, service.Process.Output);
        Assert.DoesNotContain("   at ", service.Process.Output);
    }

    [Fact]
    public async Task Sqlite_Locked()
    {
        var broker = await node.NewHostAsync();
        await using var store = await TestStore.CreateAsync();
        await using var client = await BrokerClient.ConnectAsync(broker);
        using var service = await StartAsync(store, Broker(broker));

        using (var outage = new DatabaseOutage(store))
        {
            outage.Begin();
            await client.SendAsync(Samples.Jember);
            await service.UntilAsync("/health/ready", HttpStatusCode.ServiceUnavailable);
            using var response = await service.Http.PostAsJsonAsync("/v1/submissions", Samples.Jember);
            Assert.Equal(HttpStatusCode.ServiceUnavailable, response.StatusCode);
        }

        Assert.Equal(28, (await client.ReceiptsAsync())[0].Added);
        await service.UntilReadyAsync();
    }

    [Fact]
    public async Task JobStore_FailingAtStart()
    {
        await using var store = await TestStore.CreateAsync();
        var inTheWay = Directory.CreateDirectory(Path.Combine(store.Folder, "schedule-1.db"));
        using var service = new ServiceProcess([.. store.Arguments, Cron("0/2 * * * * ?")]);
        await service.UntilNotReadyAsync("the schedule cannot start yet");

        inTheWay.Delete();

        await service.UntilReadyAsync();
        await Wait.UntilAsync("it has fired", async () => (await store.QueryAsync<string>("SELECT run_id FROM runs")).Count > 0);
    }

    [Fact]
    public async Task Sigterm_InTheMiddleOfABacklog_NeitherLosesNorRepeats()
    {
        const int Messages = 1500;
        var broker = await node.NewHostAsync();
        await using var store = await TestStore.CreateAsync();
        await using var client = await BrokerClient.ConnectAsync(broker);
        await Task.WhenAll(Enumerable.Range(0, Messages).Select(i => client.SendAsync(Samples.Population($"{i}", 2020, i))));
        using (var first = new ServiceProcess([.. store.Arguments, Broker(broker), "--Forecaster:Prefetch=8"]))
        {
            await client.ReceiptsAsync();
            Assert.Equal(0, await first.Process.TerminateAsync());
        }

        using var second = await StartAsync(store, Broker(broker));

        // With no ids, a message taken twice would show as a count that is unchanged.
        Assert.All(await client.ReceiptsAsync(Messages), receipt => Assert.Equal(1, receipt.Added));
        Assert.Equal(Messages, (await store.QueryAsync<int>("SELECT year FROM counts")).Count);
    }

    [Fact]
    public async Task RunThatWasCutShort_ResumesAtTheNextStart()
    {
        await using var store = await TestStore.CreateAsync();
        using (var dead = new TestWorker(store))
        {
            await dead.SubmitAsync(Samples.Jember);
            await dead.Runs.StartAsync(new RunRequest("firing", dead.Clock.GetUtcNow(), Horizon: 5, OnlyChanged: false), default);
        }

        using var service = await StartAsync(store);

        await Wait.UntilAsync("it is done", async () =>
            await store.QueryAsync<int>("SELECT published FROM runs WHERE completed_at IS NOT NULL") is [1]);
        Assert.Equal([2017], await store.QueryAsync<int>("SELECT origin FROM forecasts"));
    }
}
