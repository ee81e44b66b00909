using Forecaster.Contracts;
using Forecaster.Storage.Browsing;
using Forecaster.Storage.History;

namespace Forecaster.Service.Tests.Browsing;

public abstract class SeriesTableTests(StoreKind kind) : OnStore(kind)
{
    private const string People = "population";

    private static readonly List<Measurement> Counts = Districts.Counts(new Random(3), 12, People, level: 40_000, growth: 0, noise: 0.01);
    private static readonly List<Measurement> Cases = Districts.Counts(new Random(4), 12, level: 60);
    private static readonly RegionQuery Children = new("", 100, _ => true) { ParentKey = "p", SeesAll = true };
    private static readonly RegionQuery Top = Children with { ParentKey = null, IsTop = true };

    [Fact]
    public async Task Children_AreSortedByTheirChange_PageAfterPage()
    {
        await LoadAsync();
        var expected = Worker.Forecasts().Where(one => one is { Indicator: People, Parent: "p" })
            .Select(one => (one.Region, Change: 100 * ((one.Points[^1].Value / Last(Counts, one.Region)) - 1)))
            .OrderByDescending(one => one.Change).ToList();
        var query = new SeriesQuery(Children, Offset: 0, Limit: 7) { Indicator = People, Sort = SeriesSort.Change, IsDescending = true };

        var (first, second) = (await ListAsync(query), await ListAsync(query with { Offset = 7 }));

        Assert.Equal(12, first.Total);
        Assert.Equal(expected.Select(one => one.Region), first.Items.Concat(second.Items).Select(line => line.Region));
        Assert.Equal(expected[0].Change, first.Items[0].Change!.Value, precision: 9);
        Assert.Equal(expected.Count(one => one.Change < 0), (await ListAsync(query with { Only = SeriesFilter.Shrinking })).Total);
        var byName = await ListAsync(query with { Sort = SeriesSort.Name, IsDescending = false });
        Assert.Equal(["d0", "d1", "d2"], byName.Items.Take(3).Select(one => one.Region));
    }

    [Fact]
    public async Task Cases_AreSortedByTheirRates()
    {
        await LoadAsync();
        var expected = Cases.Select(one => one.Region).Distinct().Select(region => 1e5 * Last(Cases, region) / Last(Counts, region));

        var page = await ListAsync(new(Children, 0, 100) { Indicator = Districts.Cases, Sort = SeriesSort.Count, IsPer100k = true });

        Assert.Equal(expected.Order(), page.Items.Select(line => line.Series!.Count!.Per100k!.Value));
    }

    [Fact]
    public async Task Sum_HasItsChildrensPast_ButNotAHeldYear_NorForAReaderWhoLacksOne()
    {
        await LoadAsync();
        await Worker.SubmitAsync(new Submission { Regions = [new("p") { Parent = "top" }] });
        var next = Counts.FindAll(one => one.Year == 2020).ConvertAll(one => one with { Year = 2021 });
        await Worker.SubmitAsync(new Submission { Measurements = [next[0] with { Value = 10 * next[0].Value }, .. next[1..]] });
        await Worker.RunAsync();
        var query = new SeriesQuery(Top, 0, 100) { Indicator = People };

        var top = Assert.Single((await ListAsync(query)).Items);
        var limited = await ListAsync(query with { Regions = Top with { Includes = key => key != "d5", SeesAll = false } });

        Assert.Equal(Counts.GroupBy(one => one.Year, (year, all) => new YearTotal(year, all.Sum(one => one.Value!.Value))), top.Counts);
        Assert.Equal((2020, 1, "held"), (top.Series!.Count!.Year, top.Children, top.Series.Warnings[0]));
        Assert.Empty(Assert.Single(limited.Items).Counts);
        Assert.Null(limited.Items[0].Series!.Count);
        var child = await ListAsync(query with { Regions = Children with { RegionKey = "d1" } });
        Assert.Equal(["top", "p"], child.Ancestors.Select(one => one.Region));
    }

    [Fact]
    public async Task Sum_ThatLacksAChildsCases_HasNoRate()
    {
        await Worker.SubmitAsync(Districts.Under("p", [.. Counts, .. Cases.Where(one => one.Region != "d0")]));

        var sum = Assert.Single((await ListAsync(new(Top, 0, 100) { Indicator = Districts.Cases, IsPer100k = true })).Items);

        Assert.Equal(20, sum.Counts.Count(count => count.Per100k is null));
    }

    [Fact]
    public async Task Run_ListsItsLargestChanges_WithTheirCauses()
    {
        await Worker.SubmitAsync(new Submission { Measurements = Counts });
        await Worker.RunAsync();
        var before = Worker.Forecasts().ToDictionary(one => one.Region, one => one.Points[^1].Value);
        await Worker.SubmitAsync(new Submission
        {
            Measurements = [new("d1", People, 2021, 1.04 * Last(Counts, "d1")), new("d2", People, 2020, 0.99 * Last(Counts, "d2"))],
            Regions = [new("d3") { EndedIn = 2020 }],
        });
        var run = await Worker.RunAsync();

        var changes = (await Worker.Database.ReadAsync(session => session.ChangesAsync(new(run.RunId, null, false, 10, _ => true)))).Items;

        Assert.Equal(
            [("d3", null), ("d1", "population 2021 new"), ("d2", "population 2020 rev")],
            changes.Select(one => (one.Region, one.Cause?.Description[..19])));
        Assert.All(changes, one => Assert.Equal((2025, before[one.Region]), (one.Year, one.Was)));
        Assert.Equal(Worker.Forecasts(new() { RegionKey = "d1" })[0].Points[^2].Value, changes[1].Now);
    }

    private static double Last(List<Measurement> counts, string region) => counts.Last(one => one.Region == region).Value!.Value;

    private async Task LoadAsync()
    {
        await Worker.SubmitAsync(Districts.Under("p", [.. Counts, .. Cases]));
        await Worker.RunAsync();
    }

    private Task<SeriesPage> ListAsync(SeriesQuery query) => Worker.Database.ReadAsync(session => session.SeriesAsync(query));

    public sealed class OnSqlite() : SeriesTableTests(StoreKind.Sqlite);

    public sealed class OnSqlServer() : SeriesTableTests(StoreKind.SqlServer);
}
