using Forecaster.Contracts;
using Forecaster.Core;
using static Forecaster.Service.Tests.Review.RandomOffice;

namespace Forecaster.Service.Tests.Forecasting;

/// <summary><c>forecast</c>, a run and a what-if differ only in where their inputs come from, so they must agree.</summary>
public abstract class OnePipelineTests(StoreKind kind) : OnStore(kind)
{
    [Fact]
    public async Task RandomFamilies_GiveTheSameForecasts_InMemory_InARun_AndInAWhatIf()
    {
        var families = Enumerable.Range(1, 25).Select(seed => new RandomFamily(seed).Submission).ToList();
        var all = new Submission
        {
            Measurements = [.. families.SelectMany(family => family.Measurements)],
            Regions = [.. families.SelectMany(family => family.Regions)],
            Models = [.. families.SelectMany(family => family.Models)],
            Assumptions = [.. families.SelectMany(family => family.Assumptions!)],
        };
        await Worker.SubmitAsync(all);

        await Worker.RunAsync();

        var published = Worker.Forecasts();
        Assert.Equal(Content(Forecasts.Compute(all, 5).Forecasts), Content(published));

        // Each what-if forecasts its whole family twice, so only a sample is tried, and a smaller one on the slower store.
        var random = new Random(1);
        var sample = published.Where(one => random.Next(16) == 0 || one.Details?.ContainsKey("predecessors") == true);
        foreach (var forecast in sample.Take(Kind == StoreKind.Sqlite ? int.MaxValue : 10))
        {
            Assert.Equal(Content([forecast]), Content([await Worker.WhatIfAsync(forecast.Region, forecast.Indicator)]));
        }

        // The comparison says little unless the families do have all these features.
        var kinds = published.SelectMany(one => one.Warnings).Select(warning => warning.Kind).ToHashSet();
        Assert.Superset(new HashSet<string> { "held", "stale", "conditional" }, kinds);
        Assert.Contains(published, one => one is { Model: "sum", Groups: not null });
    }

    [Fact]
    public async Task Successor_OfARegionUnderAnotherRoot_KeepsItsGrowthInAWhatIf()
    {
        await Worker.SubmitAsync(new Submission
        {
            Measurements =
            [
                .. Enumerable.Range(0, 11)
                    .Select(i => new Measurement(i < 10 ? "old" : "new", "population", 2010 + i, 100_000 + (2000 * i))),
            ],
            Regions = [new("old") { Parent = "west", EndedIn = 2019, Successors = ["new"] }, new("new") { Parent = "east" }],
        });
        await Worker.RunAsync();

        var tried = await Worker.WhatIfAsync("new", "population");

        Assert.Equal(Worker.Forecasts().Single(one => one.Region == "new").Points, tried.Points);
        Assert.InRange(tried.Points[^1].Value, 126_000, 132_000);
    }

    public sealed class OnSqlite() : OnePipelineTests(StoreKind.Sqlite);

    public sealed class OnSqlServer() : OnePipelineTests(StoreKind.SqlServer);
}
