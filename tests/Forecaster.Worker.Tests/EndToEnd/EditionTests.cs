using Forecaster.Contracts;
using Forecaster.Worker.Tests.EndToEnd.Harness;

namespace Forecaster.Worker.Tests.EndToEnd;

public class EditionTests(RabbitNode node)
{
    private const string Name = "2023-based", Whole = "Bavaria";

    [Fact]
    public async Task BavariaByAge_WithTwoScenariosAndAConstraint_IsReleasedOnceAtItsTime_AndNeverChanges()
    {
        var lines = File.ReadLines(SharedData.File("ages/local/bavaria-districts.csv")).ToList();
        var broker = await node.NewHostAsync();
        using var folder = new TempFolder();
        await using var store = await TestStore.CreateAsync();
        await using var client = await BrokerClient.ConnectAsync(broker);
        using var first = await ServiceProcess.StartAsync(store, ServiceProcess.Broker(broker));
        var constraint = Counts(2023, 2023).Skip(1).Select(line => line.Split(','))
            .GroupBy(cells => $"{cells[4]},{cells[5]}", cells => long.Parse(cells[3], provider: null))
            .ToDictionary(group => group.Key, group => group.Sum());
        var assumptions = constraint.Select(group => $"{Whole},population,2025,{group.Value},,{group.Key},")
            .Concat([$"{Whole},total-fertility-rate,2035,,0.9,,,low", $"{Whole},total-fertility-rate,2035,,1.1,,,high"])
            .Prepend("region,indicator,year,value,factor,sex,age,scenario");
        await CommandRun.OutputOf(
            "submit", folder.Write("counts.csv", string.Join('\n', Counts(2018, 2023))), "--parent", Whole, "--model", "cohort",
            "--assume", folder.Write("assumptions.csv", string.Join('\n', assumptions)), "--url", first.Url);

        await CommandRun.OutputOf(
            "edition", "create", Name, "--region", Whole, "--until", "2048", "--scenario", "low", "--scenario", "high", "--url", first.Url);
        var at = DateTimeOffset.UtcNow.AddSeconds(3);
        await CommandRun.OutputOf("edition", "release", Name, "--at", $"{at:O}", "--url", first.Url);
        first.Process.Kill();
        Assert.Equal(["scheduled"], await store.QueryAsync<string>("SELECT state FROM editions"));

        string[] arguments = [.. store.Arguments, ServiceProcess.Broker(broker)];
        using ServiceProcess one = new(arguments), other = new(arguments);
        await Task.WhenAll(one.UntilReadyAsync(), other.UntilReadyAsync());
        await Wait.UntilAsync("it is released", () => client.Received<EditionReleased>(Topology.EditionReleasedKey).Count > 0);
        var before = await one.Http.GetStringAsync($"/v1/export?edition={Name}", TestContext.Current.CancellationToken);
        await CommandRun.OutputOf("submit", folder.Write("2024.csv", string.Join('\n', Counts(2024, 2024))), "--url", other.Url);
        var assumed = (await CommandRun.JsonOf("submissions", "--url", other.Url))[1].GetProperty("submissionId").GetString()!;
        await CommandRun.OutputOf("undo", assumed, "--url", other.Url);

        Assert.True(before == await other.Http.GetStringAsync($"/v1/export?edition={Name}", TestContext.Current.CancellationToken));
        Assert.True(Assert.Single(client.Received<EditionReleased>(Topology.EditionReleasedKey)).ReleasedAt >= at.AddMilliseconds(-1));
        AssertInOrderAndAddingUp(before, constraint);

        IEnumerable<string> Counts(int from, int to) => lines.Where((line, i) =>
            i == 0 || (int.Parse(line.Split(',')[2], provider: null) is var year && year >= from && year <= to));
    }

    private static void AssertInOrderAndAddingUp(string csv, Dictionary<string, long> constraint)
    {
        var lines = csv.Split('\n', StringSplitOptions.RemoveEmptyEntries);

        // The details may hold commas, so the columns after them are counted from the end.
        var values = lines.Skip(1).Select(line => line.Split(',')).ToDictionary(
            cells => (Scenario: cells[^3], Region: cells[0], Year: cells[4], Group: $"{cells[10]},{cells[11]}"),
            cells => long.Parse(cells[5], provider: null));
        Assert.Equal(3 * 97 * 25 * 37, values.Count);
        Assert.DoesNotContain(
            values.GroupBy(one => one.Key with { Region = "" }), same =>
                same.Sum(one => one.Key.Region == Whole ? -one.Value : one.Value) != 0);
        foreach (var scenario in (string[])["low", "main", "high"])
        {
            Assert.All(constraint, group => Assert.Equal(group.Value, values[(scenario, Whole, "2025", group.Key)]));
        }

        // Before and at the constraint the whole is the same in all three, so its districts can only trade a few people.
        Assert.All(values.Where(one => one.Key is { Scenario: "main", Group: ",", Year: "2035" or "2048" }), main =>
            Assert.InRange(main.Value, values[main.Key with { Scenario = "low" }] + 1, values[main.Key with { Scenario = "high" }] - 1));
    }
}
