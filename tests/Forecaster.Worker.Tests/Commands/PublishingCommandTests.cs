using System.Text.Json;
using Forecaster.Contracts;

namespace Forecaster.Worker.Tests.Commands;

public sealed class PublishingCommandTests : IDisposable
{
    private const string Header = "region,indicator,year,value,parent\n";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Eurostat_AddsUpAtEveryCompleteLevel_InForecastAndRunAlike()
    {
        var file = Write(Eurostat());

        var rows = (await CommandRun.JsonOf("forecast", file)).EnumerateArray().ToList();

        var stored = await CommandRun.OutputOf("run", file, "--data", folder["store"], "--format", "csv");
        Assert.Equal(await CommandRun.OutputOf("forecast", file, "--format", "csv"), CommandRun.Unversioned(stored));
        var children = rows.ToLookup(row => Text(row, "region")[..^1]);
        var complete = rows.Where(row => children[Text(row, "region")].Any()
            && children[Text(row, "region")].All(child => Text(child, "origin") == Text(row, "origin"))).ToList();
        Assert.InRange(complete.Count, 5 * 150, int.MaxValue);
        Assert.All(complete, parent => Assert.Equal(
            parent.GetProperty("value").GetInt64(),
            children[Text(parent, "region")].Where(row => Text(row, "year") == Text(parent, "year"))
                .Sum(row => row.GetProperty("value").GetInt64())));
    }

    [Fact]
    public async Task Eurostat_ScoresNoWorseReconciled()
    {
        var file = Write(Eurostat());

        var rows = await CommandRun.JsonOf("backtest", file, "--origins", "2007,2012,2017", "--model", "auto", "--reconcile");

        var (alone, reconciled) = (Overall("auto"), Overall("auto+reconciled"));
        TestContext.Current.TestOutputHelper?.WriteLine($"{alone}\n{reconciled}");
        Assert.Equal(Text(alone, "forecasts"), Text(reconciled, "forecasts"));
        Assert.NotEqual(Text(alone, "mae"), Text(reconciled, "mae"));
        Assert.All(["mae", "mape", "wis", "logWis"], score =>
            Assert.InRange(reconciled.GetProperty(score).GetDouble() / alone.GetProperty(score).GetDouble(), 0, 1.02));

        JsonElement Overall(string model) => rows.EnumerateArray().First(row => Text(row, "model") == model);
    }

    [Fact]
    public async Task Eurostat_IntervalsOfSums_CoverAsTheyClaim()
    {
        var counts = Eurostat();
        var truth = counts.ToDictionary(one => (one.Region, $"{one.Year}"), one => one.Value);
        var sums = new List<JsonElement>();
        foreach (var origin in new[] { 2007, 2012, 2017 })
        {
            // Only the lowest level is counted.
            var past = counts.Where(one => one.Year <= origin)
                .Select(one => one.Region.Length == 4 ? one : one with { Indicator = "other" });
            sums.AddRange((await CommandRun.JsonOf("forecast", Write(past))).EnumerateArray().Where(row =>
                Text(row, "model") == "sum" && Text(row, "indicator") == "population" && Text(row, "withChildren") == "adds-up"
                && truth.ContainsKey((Text(row, "region"), $"{origin}")) && truth.ContainsKey((Text(row, "region"), Text(row, "year")))));
        }

        TestContext.Current.TestOutputHelper?.WriteLine($"{sums.Count} sums: {Cover(80):F1}% and {Cover(95):F1}% inside");
        Assert.InRange(Cover(80), 73, 88);
        Assert.InRange(Cover(95), 90, 99);

        double Cover(int level) => sums.Average(row => truth[(Text(row, "region"), Text(row, "year"))] is var count
            && row.GetProperty($"lower{level}").GetInt64() <= count && count <= row.GetProperty($"upper{level}").GetInt64() ? 100.0 : 0);
    }

    [Fact]
    public async Task CycleInAFile_AndReconcilingWithoutParents_AreRefused()
    {
        var cycle = folder.Write("cycle.csv", $"{Header}a,population,2020,5,b\nb,population,2020,5,a\n");

        Assert.Contains("cycle", await CommandRun.RefusalOf("forecast", cycle));
        Assert.Contains("parent column", await CommandRun.RefusalOf("backtest", Samples.JemberFile, "--reconcile"));
    }

    [Fact]
    public async Task Run_WarnsOfASlip_AndExplainShowsWhatItDid()
    {
        string[] data = ["--data", folder["store"]];
        await CommandRun.OutputOf(["run", Samples.JemberFile, .. data]);
        Assert.Contains("first version", (await CommandRun.Of(["explain", "jember", .. data])).Error);

        var run = await CommandRun.Of(["run", folder.Write("2018.csv", $"{Header}Jember,population,2018,24407140,\n"), .. data]);
        var lines = (await CommandRun.OutputOf(["explain", "jember", "--format", "csv", .. data])).Trim().Split('\n');

        Assert.Equal(0, run.ExitCode);
        Assert.Matches("flagged: population of 'Jember' in 2018 is 24407140, .* 10 times too large", run.Error);
        Assert.Equal(["cause", "from", "new-count", "to"], lines.Select(line => line.Split(',')[0]));
        Assert.EndsWith("24407140, held\",0,0,0,0,0", lines[2]);
        Assert.Contains("no region", await CommandRun.RefusalOf(["explain", "Lamongan", .. data]));
        Assert.Contains("no forecast of births", await CommandRun.RefusalOf(["explain", "Jember", "--indicator", "births", .. data]));
        Assert.Contains("1 to 2", await CommandRun.RefusalOf(["explain", "Jember", "--from", "7", .. data]));
    }

    [Theory]
    [InlineData("Land", "a:Land b:North Land: North:Land")]
    [InlineData("b", "a:b b:North North:")]
    public async Task ParentOption_AdoptsTheRegionsThatTheFileGivesNone_WithoutACycle(string parent, string family)
    {
        var file = folder.Write("f.csv", $"{Header}a,population,2020,100,\nb,population,2019,50,\nb,population,2020,50,North\n");
        await using var store = await TestStore.CreateAsync();

        await CommandRun.OutputOf(["run", file, "--parent", parent, .. store.Arguments]);

        var stored = await store.QueryAsync<(string Region, string? Parent)>("SELECT region, parent FROM regions ORDER BY region_key");
        Assert.Equal(family, string.Join(' ', stored.Select(one => $"{one.Region}:{one.Parent}")));
        Assert.Equal([parent, "North", "North"], (await CommandRun.JsonOf("read", file, "--parent", parent)).EnumerateArray()
            .Select(row => Text(row, "parent")));
    }

    private static string Text(JsonElement row, string column) => $"{row.GetProperty(column)}";

    /// <summary>AT11 lies in AT1, and that in AT. A parent is counted in the years in which all its children are.</summary>
    private static List<Measurement> Eurostat()
    {
        var level = Samples.Counts(SharedData.File("panels/eurostat-nuts2.csv"));
        var all = level.ToList();
        for (var length = 3; length >= 2; length--)
        {
            level =
            [
                .. from family in level.GroupBy(one => one.Region[..length])
                   let size = family.DistinctBy(one => one.Region).Count()
                   from year in family.GroupBy(one => one.Year)
                   where year.Count() == size
                   select year.First() with { Region = family.Key, Value = year.Sum(one => one.Value) },
            ];
            all.AddRange(level);
        }

        return all;
    }

    private string Write(IEnumerable<Measurement> counts)
    {
        var lines =
            from one in counts
            let parent = one.Region.Length > 2 ? one.Region[..^1] : ""
            select $"{one.Region},{one.Indicator},{one.Year},{(long)one.Value!},{parent}\n";
        return folder.Write("nuts.csv", Header + string.Concat(lines));
    }
}
