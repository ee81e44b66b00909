using Forecaster.Contracts;
using Forecaster.Worker.Tests.EndToEnd.Harness;
using static Forecaster.Tests.ServiceProcess;

namespace Forecaster.Worker.Tests.EndToEnd;

/// <summary>Tables by age go in on the queue, and a forecast by age comes out.</summary>
public class CohortTests(RabbitNode node)
{
    private static readonly string File = Repository.Sample("simulated-cohort.csv");

    [Theory]
    [InlineData(StoreKind.Sqlite)]
    [InlineData(StoreKind.SqlServer)]
    public async Task Queue_TablesThenRatesThenTotals_PublishesGroupsThatAddUp(StoreKind kind)
    {
        var broker = await node.NewHostAsync();
        await using var store = await TestStore.CreateAsync(kind, migrate: false);
        await using var client = await BrokerClient.ConnectAsync(broker);
        using var service = await StartAsync(store, Broker(broker));
        var all = Samples.Read(File).Measurements;
        var inBaseYear = all.Where(one => one.Year == 2010).ToLookup(one => one.Indicator == "population");

        var assignment = new ModelAssignment(all[0].Region, "population", "cohort");
        await client.SendAsync(new Submission { Measurements = [.. inBaseYear[true]], Models = [assignment] });
        await client.ReceiptsAsync();

        // Each year is then taken in from the stored state.
        var rest = all.Where(one => one.Year > 2010).GroupBy(one => one.Year).Select(year => year.ToList()).Prepend([.. inBaseYear[false]]);
        foreach (var (sent, measurements) in rest.Index())
        {
            await client.SendAsync(new Submission { Measurements = measurements });
            Assert.Empty((await client.ReceiptsAsync(sent + 2))[^1].Rejected);
        }

        await service.RunAsync();
        await client.ReceiveAsync<RunCompleted>(Topology.RunCompletedKey, 1);
        var forecast = Assert.Single(client.Received<ForecastPublished>("forecast.published"));

        Assert.Equal(("population", "cohort", 2024, 36), (forecast.Indicator, forecast.Model, forecast.Origin, forecast.Groups!.Count));
        Assert.Equal((Sex.Male, "85+"), (forecast.Groups[^1].Sex, forecast.Groups[^1].Age));
        Assert.All(forecast.Points, (total, i) => Assert.Equal(total.Value, forecast.Groups.Sum(group => group.Points[i].Value)));
        Assert.Equal(
            await CommandRun.OutputOf("forecast", File, "--model", "cohort", "--format", "csv"),
            CommandRun.Unversioned(await CommandRun.OutputOf(["export", .. store.Arguments, "--format", "csv"])));
    }
}
