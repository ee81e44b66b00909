using System.Text;
using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Files.Submissions;
using Forecaster.Worker.Tests.EndToEnd.Harness;
using RabbitMQ.Client;
using static Forecaster.Tests.ServiceProcess;

namespace Forecaster.Worker.Tests.EndToEnd;

public class QueueTests(RabbitNode node)
{
    [Fact]
    public async Task BadMessages_GetAReceipt_AreKept_AndLeaveTheirNeighbours()
    {
        (string Body, string Reason)[] bad =
        [
            ("", "the body is empty"),
            ("{}", "the submission is empty"),
            ("[1]", "must be a JSON object"),
            ("""{"measurements": [""", "not valid JSON"),
            ("""{"measurements": [{"region": "a", "indicator": "population", "year": 2020, "vaule": 5}]}""", "vaule"),
            ("""{"messageType": ["urn:message:Other:Thing"], "message": {}}""", "Other:Thing"),
        ];
        string?[] contentTypes = [null, "application/json", "application/vnd.masstransit+json", "text/plain; charset=utf-8", "no type", ""];
        var broker = await node.NewHostAsync();
        await using var store = await TestStore.CreateAsync();
        await using var client = await BrokerClient.ConnectAsync(broker);
        foreach (var (i, (body, _)) in bad.Index())
        {
            // All under one message id, with headers that MassTransit would otherwise act on.
            var headers = new Dictionary<string, object?> { ["MT-MessageType"] = "urn:message:Other:Thing", ["MessageId"] = 5 };
            var properties = new BasicProperties
            {
                MessageId = "same",
                CorrelationId = "?",
                ContentType = contentTypes[i],
                Headers = headers,
            };
            await client.SendAsync(body, properties);
            await client.SendAsync(JsonSerializer.Serialize(Samples.Population("good", 2000 + i, 5), MessageJson.Options), properties);
        }

        using var service = await StartAsync(store, Broker(broker));

        var receipts = await client.ReceiptsAsync(2 * bad.Length);
        Assert.All(bad.Index(), one =>
            Assert.Contains(one.Item.Reason, receipts[2 * one.Index].Error ?? receipts[2 * one.Index].Rejected[0].Reason));
        Assert.Equal(bad.Length, (await store.QueryAsync<int>("SELECT year FROM counts")).Count);
        var kept = await store.QueryAsync<byte[]>("SELECT body FROM kept_messages ORDER BY id");
        Assert.Equal(bad.Select(one => one.Body), kept.Select(Encoding.UTF8.GetString));
    }

    [Fact]
    public async Task MessageThatTheDatabaseRefuses_IsRefusedAlone()
    {
        var broker = await node.NewHostAsync();
        await using var store = await TestStore.CreateAsync();
        await store.ExecuteAsync(
            "CREATE TRIGGER poison BEFORE INSERT ON counts WHEN NEW.year = 2001 BEGIN SELECT RAISE(ABORT, 'poison'); END");
        await using var client = await BrokerClient.ConnectAsync(broker);
        foreach (var year in new[] { 2000, 2001, 2002 })
        {
            await client.SendAsync(Samples.Population("a", year, 5));
        }

        using var service = await StartAsync(store, Broker(broker));

        Assert.Equal([false, true, false], (await client.ReceiptsAsync(3)).Select(receipt => receipt.Error is not null));
        Assert.Equal([2000, 2002], await store.QueryAsync<int>("SELECT year FROM counts ORDER BY year"));
        Assert.Single(await store.QueryAsync<long>("SELECT id FROM kept_messages"));
    }

    [Fact]
    public async Task RevisionsWithoutATime_AreTakenInTheQueuesOrder()
    {
        var broker = await node.NewHostAsync();
        await using var store = await TestStore.CreateAsync();
        await using var client = await BrokerClient.ConnectAsync(broker);
        var values = Enumerable.Range(1, 600).Select(i => (double)i).ToList();
        foreach (var value in values)
        {
            await client.SendAsync(Samples.Population("a", 2020, value));
        }

        using var service = await StartAsync(store, Broker(broker));

        await client.ReceiptsAsync(values.Count);
        Assert.Equal(values[..^1], await store.QueryAsync<double>("SELECT value FROM superseded_counts ORDER BY id"));
    }

    [Fact]
    public async Task EventsWithNoQueue_AreCountedAndLogged_AndALateSubscriberCanAskAgain()
    {
        var broker = await node.NewHostAsync();
        await using var store = await TestStore.CreateAsync();
        using var service = await StartAsync(store, Broker(broker), Samples.JemberFile, "--Forecaster:Schedule:OnlyChanged=true");
        await service.RunAsync();
        await Wait.UntilAsync(
            "the forecast is counted as unrouted",
            async () => (await service.Http.GetStringAsync("/metrics")).Contains("""kind="forecast.published",outcome="unrouted"} 1"""));
        await Wait.UntilAsync("they are logged", () => service.Process.Output.Contains("forecast.published.population reached nobody"));

        await using var late = await BrokerClient.ConnectAsync(broker);
        await service.RunAsync("?all=true");

        Assert.Equal(1, Assert.Single(await late.ReceiveAsync<ForecastPublished>("forecast.published")).Version);
    }

    [Fact]
    public async Task InputPastEachLimit_IsRefusedByName_UnderAMemoryCap()
    {
        static string One(string fields) => $$"""{"measurements": [{"indicator": "population", {{fields}}}]}""";
        static string Many(string entry, int times) =>
            $$"""{"id": "big", "measurements": [{{string.Join(',', Enumerable.Repeat(entry, times))}}]}""";
        (string Body, string Limit)[] tooMuch =
        [
            (Many("""{"region": "a", "indicator": "population", "year": 2020, "value": 1}""", 50_001), "50,000"),
            (Many("1", 7_000_000), "50,000"),
            (Many("1", 15_000_000), "16 MB"),
            (new string('[', 100_000), "not valid JSON"),
            (One($""" "region": "{new string('x', 5_000_000)}", "year": 2020, "value": 1 """), "200 characters"),
            ($$"""{"regions": [{"region": "a", "name": "{{new string('x', 201)}}"}]}""", "200 characters"),
            (One(""" "region": "a", "year": 1499, "value": 1 """), "1500 to"),
            (One($""" "region": "a", "year": {DateTime.UtcNow.Year + 3}, "value": 1 """), "1500 to"),
            (One(""" "region": "a", "year": 2020, "value": 1e999 """), "10^12"),
        ];
        var broker = await node.NewHostAsync();
        await using var store = await TestStore.CreateAsync();
        await using var client = await BrokerClient.ConnectAsync(broker);
        var cap = new Dictionary<string, string> { ["DOTNET_GCHeapHardLimit"] = $"{256 << 20:X}" };
        using var service = new ServiceProcess([.. store.Arguments, Broker(broker)], cap);
        await service.UntilReadyAsync();

        foreach (var (i, (body, limit)) in tooMuch.Index())
        {
            await client.SendAsync(body);
            var receipt = (await client.ReceiptsAsync((2 * i) + 1))[2 * i];
            Assert.Contains(limit, receipt.Error ?? receipt.Rejected[0].Reason);
            using var response = await service.Http.PostAsync("/v1/submissions", new StringContent(body));
            Assert.Contains(limit, await response.Content.ReadAsStringAsync());
        }

        Assert.Equal("big", client.Received<SubmissionProcessed>(Topology.SubmissionProcessedKey)[4].SubmissionId);
        Assert.Empty(await store.QueryAsync<int>("SELECT year FROM counts"));
        Assert.Equal(28, (await service.SubmitAsync(Samples.Jember)).Added);
    }
}
