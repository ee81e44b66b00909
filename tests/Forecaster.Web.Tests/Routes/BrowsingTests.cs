using static Forecaster.Web.Tests.Routes.SeededService;

namespace Forecaster.Web.Tests.Routes;

/// <summary>The routes that the page reads.</summary>
[Collection<OnSeededService>]
public class BrowsingTests(SeededService seeded)
{
    [Theory]
    [InlineData("GET /", 200, 200, 200)]
    [InlineData("GET /page/app.js", 200, 200, 200)]
    [InlineData("GET /page/types.d.ts", 404, 404, 404)]
    [InlineData("GET /asyncapi/v1.json", 200, 200, 200)]
    [InlineData("GET /v1/caller", 401, 200, 200)]
    [InlineData("GET /v1/overview", 401, 200, 403)]
    [InlineData("GET /v1/regions", 401, 200, 200)]
    [InlineData("GET /v1/regions?region=Indonesia", 401, 200, 403)]
    [InlineData("GET /v1/series/ages?region=Simulated+district", 401, 200, 403)]
    [InlineData("GET /v1/series/models?region=3509", 401, 200, 200)]
    [InlineData("GET /v1/probability?region=Indonesia&year=2020&atMost=1", 401, 200, 403)]
    [InlineData("GET /v1/total?region=3509&region=3510", 401, 200, 200)]
    [InlineData("GET /v1/total?region=3509&region=Indonesia", 401, 200, 403)]
    [InlineData("GET /v1/export?region=Indonesia&quantiles=0.5", 401, 200, 403)]
    [InlineData("GET /v1/series/models?region=Indonesia", 401, 200, 403)]
    [InlineData("GET /v1/series/models?region=nowhere", 401, 404, 403)]
    [InlineData("GET /v1/series/download?region=3509", 401, 200, 200)]
    [InlineData("GET /v1/series/download?region=Indonesia", 401, 200, 403)]
    [InlineData("GET /v1/series/download?region=Indonesia&content=counts", 401, 200, 403)]
    [InlineData("POST /v1/files/preview", 401, 403, 400)]
    [InlineData("POST /v1/files", 401, 403, 400)]
    public async Task Route_ObeysTheKeysRoleAndRegions(string request, int stranger, int reader, int office)
    {
        var replies = await Task.WhenAll(new[] { "wrong", Reader, Office }.Select(key => seeded.SendAsync(request, key: key)));

        Assert.Equal([stranger, reader, office], replies.Select(reply => reply.Status));
    }

    [Fact]
    public async Task Search_ByAnOffice_PagesThroughItsOwnRegionsOnly()
    {
        var first = await seeded.SendAsync("GET /v1/regions?search=population&limit=2", key: Office);
        var second = await seeded.SendAsync($"GET {first.Json.GetProperty("next")}", key: Office);

        Assert.Equal(["35", "3509", "3510"], [.. first.Each("items", "region"), .. second.Each("items", "region")]);
        Assert.False(second.Json.TryGetProperty("next", out _));
        Assert.Empty((await seeded.SendAsync("GET /v1/regions?search=Indonesia", key: Office)).Each("items", "region"));
    }

    [Fact]
    public async Task Models_HaveTheErrorsThatBacktestPrints()
    {
        var printed = await CommandRun.JsonOf("backtest", Samples.JemberFile, "--model", "auto,logistic-linear,logistic-parabolic");
        var models = (await seeded.SendAsync("GET /v1/series/models?region=3509")).Json.GetProperty("models").EnumerateArray()
            .Where(model => model.TryGetProperty("errors", out _))
            .ToDictionary(model => $"{model.GetProperty("model")}", model => model.GetProperty("errors"));

        Assert.Equal(["auto", "logistic-linear", "logistic-parabolic", "last-count", "drift"], models.Keys);
        Assert.All(models, model =>
        {
            var row = printed.EnumerateArray()
                .Single(one => one.GetProperty("model").GetString() == model.Key && !one.TryGetProperty("horizon", out _));
            Assert.Equal(row.GetProperty("mae").GetDouble(), model.Value.GetProperty("mae").GetDouble());
        });
    }

    [Fact]
    public async Task DownloadedCounts_AreWhatReadPrints()
    {
        var file = await CommandRun.OutputOf("read", Repository.Sample("indonesia-tuberculosis.csv"), "--format", "csv");

        var download = await seeded.SendAsync("GET /v1/series/download?region=indonesia&indicator=tb-cases&content=counts");

        Assert.Equal(file.Split('\n').Where(line => !line.Contains("population")), download.Text.Split('\n'));
    }

    [Fact]
    public async Task Upload_WithAnothersRegionAtItsEnd_StoresNothing()
    {
        const string File = "region,indicator,year,value\n3599,population,2020,5\n36,population,2020,5";

        Assert.Equal(403, (await seeded.SendAsync("POST /v1/files/preview", File, Office)).Status);
        Assert.Equal(403, (await seeded.SendAsync("POST /v1/files", File, Office)).Status);
        Assert.Equal(200, (await seeded.SendAsync("POST /v1/files/preview", File)).Status);
        Assert.Empty((await seeded.SendAsync("GET /v1/regions?region=3599")).Each("items", "region"));
    }

    [Fact]
    public async Task Preview_OfAnOddFile_NamesItAsItsSenderDoes()
    {
        var reply = await seeded.SendAsync("POST /v1/files/preview?indicator=population&name=mine.csv", "Region,2020\nA,39437.61");

        Assert.StartsWith("mine.csv, line 2", reply.Json.GetProperty("summary").GetProperty("doubts")[0].GetString());
        Assert.DoesNotContain("forecaster-upload", reply.Text);
    }

    [Theory]
    [InlineData("name=mine.csv", "region,indicator,year,value\nA,population,2020,5\nA,population,2021,many", "mine.csv")]
    [InlineData("data=elsewhere", "a", "no option 'data'")]
    [InlineData("model=none-such", "region,indicator,year,value\nA,population,2020,5", "none-such")]
    [InlineData("scale=", "a", "scale needs a value")]
    public async Task Upload_ThatCannotBeRead_NamesTheCauseAndNoPathOfTheServer(string query, string file, string words)
    {
        var reply = await seeded.SendAsync($"POST /v1/files?{query}", file);

        Assert.Equal(400, reply.Status);
        Assert.Contains(words, reply.Json.GetProperty("detail").GetString());
        Assert.DoesNotContain("forecaster-upload", reply.Text);
        Assert.Empty((await seeded.SendAsync("GET /v1/regions?region=A")).Each("items", "region"));
    }
}
