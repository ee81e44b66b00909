using Forecaster.Contracts;
using Forecaster.Files.Output;
using Forecaster.Worker.Tests.EndToEnd.Harness;
using static Forecaster.Tests.ServiceProcess;

namespace Forecaster.Worker.Tests.EndToEnd;

/// <summary>Each disease model, from the queue through the store to its published events.</summary>
public class DiseaseModelTests(RabbitNode node)
{
    [Theory]
    [InlineData("tuberculosis", "indonesia-tuberculosis.csv", "tb-cases", new[] { "tb-healthy" })]
    [InlineData("filariasis", "simulated-filariasis.csv", "filariasis-chronic", new[]
    {
        "filariasis-carriers", "filariasis-infected-mosquitoes", "filariasis-susceptible", "filariasis-susceptible-mosquitoes",
    })]
    public async Task CountsSentApart_PublishWhatForecastPrints(string model, string sample, string indicator, string[] inferred)
    {
        var broker = await node.NewHostAsync();
        await using var store = await TestStore.CreateAsync(migrate: false);
        await using var client = await BrokerClient.ConnectAsync(broker);
        using var service = await StartAsync(store, Broker(broker));
        var file = Repository.Sample(sample);
        var counts = Samples.Counts(file);
        var lastYear = counts.Max(count => count.Year);

        // The early cases come before their population. The last year then goes on from the stored state.
        Submission[] submissions =
        [
            new() { Models = [new(counts[0].Region, indicator, model)] },
            new() { Measurements = counts.FindAll(count => count.Year < lastYear && count.Indicator == indicator) },
            new() { Measurements = counts.FindAll(count => count.Indicator != indicator) },
            new() { Measurements = counts.FindAll(count => count.Year == lastYear && count.Indicator == indicator) },
        ];
        foreach (var (i, submission) in submissions.Index())
        {
            await client.SendAsync(submission);
            Assert.Empty((await client.ReceiptsAsync(i + 1))[i].Rejected);
        }

        await service.RunAsync();

        var events = await client.ReceiveAsync<ForecastPublished>("forecast.published.", inferred.Length + 2);
        events.Sort((a, b) => string.CompareOrdinal(a.Indicator, b.Indicator));
        var published = new StringWriter { NewLine = "\n" };
        ForecastRows.Of(events).Write(published, RowFormat.Csv);
        Assert.Equal(await CommandRun.OutputOf("forecast", file, "--model", model, "--format", "csv"), CommandRun.Unversioned(published));
        Assert.Equal(inferred, events.Where(one => one.Inferred).Select(one => one.Indicator));
        Assert.Equal("auto", events.Single(one => one.Indicator == "population").Model);
        Assert.NotEmpty(events.Single(one => one.Indicator == indicator).Details!);
        Assert.Contains("population, which keeps its own model", Assert.Single((await client.ReceiptsAsync())[0].Notes));
    }
}
