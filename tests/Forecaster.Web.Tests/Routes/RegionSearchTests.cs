using Forecaster.Contracts;
using Forecaster.Storage.Browsing;

namespace Forecaster.Web.Tests.Routes;

public abstract class RegionSearchTests(StoreKind kind) : OnStore(kind)
{
    [Fact]
    public async Task Words_MatchCodesNamesAndIndicators_AsPlainText()
    {
        await AddAsync(("br-sp", "São Paulo"), ("pl-10", "Łódź"), ("東京", null));
        await AddAsync(("100%", null), ("a_b", null), ("axb", null), ("[x]", null), (@"c\d", null));
        await Worker.SubmitAsync(new Submission { Measurements = [new("pl-10", "tb-cases", 2020, 1), new("axb", "lf_mf", 2020, 1)] });

        foreach (var (words, region) in new Dictionary<string, string>
        {
            ["SAO"] = "br-sp",
            ["paulo  são"] = "br-sp",
            ["lodz"] = "pl-10",
            ["tb-"] = "pl-10",
            ["pl-1 cases popul"] = "pl-10",
            ["%"] = "100%",
            ["a_b"] = "a_b",
            ["lf_mf"] = "axb",
            ["[x]"] = "[x]",
            [@"\"] = @"c\d",
            ["京"] = "東京",
        })
        {
            Assert.Equal((words, region), (words, string.Join(' ', await FindAsync(words))));
        }

        Assert.Empty(await FindAsync("paulo tb"));
    }

    [Fact]
    public async Task ClosestComeFirst_OnPagesOfAnySize()
    {
        await AddAsync(("1", "New York"), ("2", "Yorkshire"), ("3", "York"), ("4", "Leeds"), ("5", "East York"), ("york", null));

        foreach (var limit in new[] { 1, 2, 3, 100 })
        {
            Assert.Equal(["3", "york", "2", "1", "5"], await FindAsync("york", limit));
        }
    }

    [Fact]
    public async Task RenamedRegion_IsFoundByItsNewNameOnly_HoweverLong()
    {
        await AddAsync(("1", "Batavia"));

        // Each of these ligatures folds to eighteen letters.
        var name = $"Jakarta {new string('\ufdfa', 190)}";
        await AddAsync(("1", name));

        Assert.Equal(["1"], await FindAsync(name));
        Assert.Empty(await FindAsync("batavia"));
    }

    [Fact]
    public async Task ReadersRegion_IsFoundBehindMoreOthersThanOneReadHolds()
    {
        var regions = Enumerable.Range(1000, 1100).Select(i => new RegionDescription($"{i}") { Name = "n" });
        await Worker.SubmitAsync(new Submission { Regions = [.. regions] });

        Assert.Equal(["2099"], await FindAsync("", includes: key => key == "2099"));
    }

    [Fact]
    public async Task InferredSeries_AreFoundAndListed()
    {
        var counts = Samples.Read(Repository.Sample("indonesia-tuberculosis.csv"));
        await Worker.SubmitAsync(counts with { Models = [new("Indonesia", null, "tuberculosis")] });
        await Worker.RunAsync();

        var page = await Worker.Database.ReadAsync(session => session.SearchAsync(new("healthy", Limit: 5, _ => true)));

        var series = Assert.Single(page.Regions).Series.Select(one => (one.Indicator, one.Model, one.Inferred));
        Assert.Equal([("population", "auto", false), ("tb-cases", "tuberculosis", false), ("tb-healthy", "tuberculosis", true)], series);
    }

    private Task<SubmissionProcessed> AddAsync(params (string Region, string? Name)[] regions) => Worker.SubmitAsync(new Submission
    {
        Measurements = [.. regions.Select(one => new Measurement(one.Region, "population", 2020, 1))],
        Regions = [.. regions.Select(one => new RegionDescription(one.Region) { Name = one.Name })],
    });

    private async Task<List<string>> FindAsync(string words, int limit = 100, Func<string, bool>? includes = null)
    {
        var found = new List<string>();
        for (var query = new RegionQuery(words, limit, includes ?? (_ => true)); query is not null;)
        {
            var page = await Worker.Database.ReadAsync(session => session.SearchAsync(query));
            found.AddRange(page.Regions.Select(one => one.Region));
            query = page.Next is { } next ? query with { After = next } : null;
        }

        return found;
    }

    public sealed class OnSqlite() : RegionSearchTests(StoreKind.Sqlite);

    public sealed class OnSqlServer() : RegionSearchTests(StoreKind.SqlServer);
}
