using System.Net.Http.Json;
using System.Text.Json;
using Forecaster.Contracts;
using static Forecaster.Tests.Samples;

namespace Forecaster.Web.Tests.Security;

/// <summary>Two offices, with keys for the regions that start with 35 and with 36, cannot harm each other.</summary>
public sealed class OfficeTests : IAsyncLifetime
{
    private const string East = "east-secret-0123456789";
    private const string West = "west-secret-0123456789";
    private const string Admin = "admin-secret-0123456789";

    private TestStore store = null!;
    private ServiceProcess service = null!;

    public async ValueTask InitializeAsync()
    {
        store = await TestStore.CreateAsync();
        service = await ServiceProcess.StartAsync(store, [.. Key("east", East, "35*"), .. Key("west", West, "36*"), .. Key("ops", Admin)]);

        static string[] Key(string name, string secret, string? regions = null) =>
        [
            $"--Forecaster:ApiKeys:{name}:Key={secret}",
            .. regions is null
                ? new[] { $"--Forecaster:ApiKeys:{name}:Role=admin" }
                : [$"--Forecaster:ApiKeys:{name}:Role=submit", $"--Forecaster:ApiKeys:{name}:Regions={regions}"],
        ];
    }

    public async ValueTask DisposeAsync()
    {
        service?.Dispose();
        await store.DisposeAsync();
    }

    [Fact]
    public async Task Key_ConfirmsListsAndUndoes_OnlyWithinItsRegions()
    {
        await PostAsync(West, "submissions", Population("3601", 2020, 10_000));
        await PostAsync(West, "submissions", Population("3601", 2021, 102_000) with { Id = "slip" });

        Assert.Equal(403, await PostAsync(East, "confirmations", new { Region = "3601" }));
        Assert.Equal(403, await PostAsync(East, "submissions/undo", new { SubmissionId = "slip" }));
        Assert.Equal((0, 1), (await CountAsync(East, "holds"), await CountAsync(West, "holds")));
        Assert.Equal((0, 2), (await CountAsync(East, "submissions"), await CountAsync(West, "submissions")));
        await Wait.UntilAsync("the metric has the hold", async () => (await GetAsync(Admin, "/metrics")).Split('\n')
            .Any(line => line.StartsWith("forecaster_held_counts", StringComparison.Ordinal) && line.Split(' ')[1] == "1"));
        Assert.Equal(200, await PostAsync(West, "confirmations", new { Region = "3601" }));
        Assert.Equal(200, await PostAsync(West, "submissions/undo", new { SubmissionId = "slip" }));
        Assert.Equal((0, 1), (await CountAsync(East, "confirmations"), await CountAsync(West, "confirmations")));
        Assert.Contains("\"confirmedBy\":\"west\"", await GetAsync(Admin, "/v1/confirmations"));
        Assert.Contains("\"undoneBy\":\"west\"", await GetAsync(Admin, "/v1/submissions"));
    }

    [Fact]
    public async Task Key_CannotTakeARegionOutOfAnothersParent()
    {
        await PostAsync(Admin, "submissions", Population("3501", 2020, 5) with { Id = "a", Regions = [new("3501") { Parent = "Java" }] });

        RegionDescription[] attempts =
        [
            new("3501") { Parent = "" },
            new("3501") { Parent = "35" },
            new("3501") { EndedIn = 2020 },
            new("3502") { EndedIn = 2020, Successors = ["3601"] },
        ];
        foreach (var attempt in attempts)
        {
            Assert.Equal(403, await PostAsync(East, "submissions", Population("3501", 2021, 6) with { Regions = [attempt] }));
            Assert.Equal(403, await PostAsync(East, "files", new Submission { Regions = [attempt] }));
        }

        Assert.Equal(403, await PostAsync(East, "submissions/undo", new { SubmissionId = "a" }));
        Assert.Equal(200, await PostAsync(East, "submissions", new Submission { Regions = [new("3501") { Name = "Pacitan" }] }));
        Assert.Equal([("Java", 2020)],
            await store.QueryAsync<(string, int)>("SELECT parent, year FROM regions JOIN counts USING (region_key)"));
    }

    [Fact]
    public async Task Key_CannotUseUpAnothersSourceAndId_AndStillKnowsItsOwnRepeats()
    {
        static Submission Named(string region, double value) => Population(region, 2020, value) with { Source = "BPS", Id = "2020" };

        Assert.Equal(200, await PostAsync(East, "submissions", Named("3501", 5)));
        Assert.Equal(200, await PostAsync(West, "submissions", Named("3601", 5)));
        Assert.Equal(200, await PostAsync(Admin, "submissions", Named("3701", 5)));
        Assert.Equal(200, await PostAsync(East, "submissions", Named("3501", 5)));
        Assert.Equal(409, await PostAsync(East, "submissions", Named("3501", 6)));
        Assert.Equal(200, await PostAsync(West, "submissions/undo", new { SubmissionId = "2020" }));
        Assert.Equal(["3501", "3701"], await store.QueryAsync<string>("SELECT region_key FROM counts ORDER BY region_key"));
    }

    [Theory]
    [InlineData("/v1/forecasts?region=35")]
    [InlineData("/v1/series/history?region=35")]
    [InlineData("/v1/series/download?region=35")]
    public async Task Key_CannotReadAnothersCountFromANote(string path)
    {
        await PostAsync(Admin, "submissions", Population("35", 2020, 900_000));
        await PostAsync(Admin, "submissions", Population("3601", 2020, 123_457) with { Regions = [new("3601") { Parent = "35" }] });
        await PostAsync(Admin, "runs", new { });

        Assert.Contains("123457", await GetAsync(Admin, path));
        Assert.DoesNotContain("123457", await GetAsync(East, path));
    }

    [Fact]
    public async Task Commands_WorkAgainstTheRunningService()
    {
        using var folder = new TempFolder();
        using var open = await ServiceProcess.StartAsync(store);
        string[] url = ["--url", open.Url];
        var file = folder.Write("town.csv", "region,indicator,year,value\ntown,population,2020,10000\ntown,population,2021,102000\n");

        var preview = await CommandRun.JsonOf(["submit", file, "--preview", .. url]);
        Assert.Empty((await CommandRun.JsonOf(["submissions", .. url])).EnumerateArray());
        var receipts = await CommandRun.JsonOf(["submit", file, "--model", "logistic-linear", .. url]);
        Assert.Equal($"{await CommandRun.JsonOf(["holds", .. store.Arguments])}", $"{await CommandRun.JsonOf(["holds", .. url])}");
        await CommandRun.OutputOf(["confirm", "town", "--year", "2021", .. url]);
        await CommandRun.OutputOf(["undo", $"{receipts[0].GetProperty("submissionId")}", .. url]);

        Assert.Equal(1, preview[0].GetProperty("held").GetInt32());
        Assert.Empty(await store.QueryAsync<string>("SELECT model FROM series"));
        Assert.Contains("no submission", await CommandRun.RefusalOf(["undo", "nothing", .. url]));
        Assert.Equal(0, (await CommandRun.JsonOf(["submit", file, "--confirmed", .. url]))[0].GetProperty("held").GetInt32());
        await CommandRun.OutputOf(["end", "town", "--year", "2021", .. url]);
        Assert.Equal([2021], await store.QueryAsync<int>("SELECT ended_in FROM regions"));
    }

    private async Task<int> PostAsync(string key, string route, object body)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, $"/v1/{route}") { Content = JsonContent.Create(body) };
        request.Headers.Add("X-Api-Key", key);
        using var response = await service.Http.SendAsync(request);
        return (int)response.StatusCode;
    }

    private async Task<string> GetAsync(string key, string path)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, path) { Headers = { { "X-Api-Key", key } } };
        using var response = await service.Http.SendAsync(request);
        return await response.EnsureSuccessStatusCode().Content.ReadAsStringAsync();
    }

    private async Task<int> CountAsync(string key, string route) =>
        JsonElement.Parse(await GetAsync(key, $"/v1/{route}")).GetProperty("items").GetArrayLength();
}
