using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Files.Submissions;
using Forecaster.Worker.Tests.EndToEnd.Harness;
using static Forecaster.Tests.ServiceProcess;

namespace Forecaster.Worker.Tests.EndToEnd;

/// <summary>The service's own troubles are never a refusal of the sender's message.</summary>
public class OwnFaultTests(RabbitNode node)
{
    [Fact]
    public async Task TwentyMessagesOf15Megabytes_AmongSmallOnes_AreStoredOnceAndInOrder_WithAHeapOf384()
    {
        const int Large = 20;
        const int Small = 100;
        var broker = await node.NewHostAsync();
        await using var store = await TestStore.CreateAsync();
        await using var client = await BrokerClient.ConnectAsync(broker);
        var ids = Enumerable.Range(0, Small + Large + Small).Select(i => $"{i}").ToList();
        foreach (var (i, id) in ids.Index())
        {
            var size = i >= Small && i < Small + Large ? 15_000_000 : 0;
            await client.SendAsync(Padded(Samples.Population("a", 2020, 1000 + i) with { Id = id }, size));
        }

        var cap = new Dictionary<string, string> { ["DOTNET_GCHeapHardLimit"] = $"{384 << 20:X}" };
        using var service = new ServiceProcess([.. store.Arguments, Broker(broker)], cap);

        var receipts = await client.ReceiptsAsync(ids.Count);
        Assert.Equal(ids.Select(id => (id, (string?)null)), receipts.Select(receipt => (receipt.SubmissionId, receipt.Error)));
        Assert.DoesNotContain("OutOfMemory", service.Process.Output);
        Assert.DoesNotContain(" warn: ", service.Process.Output);
    }

    [Fact]
    public async Task MessageThatTheServiceFailsOn_WaitsOnTheQueue_AndLetsOthersBy()
    {
        var broker = await node.NewHostAsync();
        await using var store = await TestStore.CreateAsync();
        await using var client = await BrokerClient.ConnectAsync(broker);
        using var service = await StartAsync(store, Broker(broker));
        await service.SubmitAsync(Samples.Population("damaged", 2020, 5));
        await store.ExecuteAsync("UPDATE counts SET submission_key = 'not a key'");

        await client.SendAsync(Samples.Population("damaged", 2019, 4) with { Id = "stuck" });
        await client.SendAsync(Samples.Population("sound", 2019, 4) with { Id = "behind" });
        using var response = await service.Http.PostAsJsonAsync("/v1/submissions", Samples.Population("damaged", 2018, 3));

        Assert.Equal(HttpStatusCode.InternalServerError, response.StatusCode);
        Assert.Equal("behind", (await client.ReceiptsAsync(2))[1].SubmissionId);
        Assert.Matches("""outcome="deferred"\} [1-9]""", await service.Http.GetStringAsync("/metrics"));
        await store.ExecuteAsync($"UPDATE counts SET submission_key = '{Guid.Empty}'");
        var receipt = (await client.ReceiptsAsync(3))[2];
        Assert.Equal(("stuck", 1), (receipt.SubmissionId, receipt.Added));
        Assert.Empty(await store.QueryAsync<long>("SELECT id FROM kept_messages"));
    }

    // Spaces weigh on memory as counts do, and take no time to store.
    private static byte[] Padded(Submission submission, int size) =>
        [.. JsonSerializer.SerializeToUtf8Bytes(submission, MessageJson.Options), .. Enumerable.Repeat((byte)' ', size)];
}
