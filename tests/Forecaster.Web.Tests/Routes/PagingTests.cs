using System.Buffers.Text;
using System.Net;
using System.Text;
using System.Text.Json;
using Forecaster.Contracts;
using Forecaster.Storage.Review;
using static Forecaster.Tests.Samples;

namespace Forecaster.Web.Tests.Routes;

/// <summary>Following <c>next</c> gives every item of a list once, and a command does so up to its own limit.</summary>
public abstract class PagingTests(StoreKind kind) : OnStore(kind)
{
    private const string Admin = "admin-secret-0123456789";
    private const string East = "east-secret-0123456789";

    // The key East may see those that end in "east", which lie between others that it may not.
    private static readonly string[] Regions = ["a east", "b west", "c east", "d west", "e west", "f east", "g west"];
    private static readonly string[] Eastern = ["a east", "c east", "f east"];

    // As text, 10-14 would come before 5-9.
    private static readonly string[] Ages = ["0-4", "5-9", "10-14"];

    [Theory]
    [InlineData("holds")]
    [InlineData("confirmations")]
    public async Task Command_ThroughAService_ListsMoreThanOnePage(string command)
    {
        var regions = Enumerable.Range(1000, 1200).Select(number => $"{number}").ToList();
        await SubmitSlipsAsync(regions);
        await AddConfirmationsAsync(Enumerable.Reverse(regions));
        using var service = await ServiceProcess.StartAsync(Store);

        var all = await CommandRun.JsonOf(command, "--url", service.Url, "--limit", "5000");
        var some = await CommandRun.Of(command, "--url", service.Url, "--limit", "1100", "--format", "json");

        Assert.Equal(regions, Each(all.EnumerateArray(), "region"));
        Assert.Equal(regions[..1100], Each(JsonElement.Parse(some.Output).EnumerateArray(), "region"));
        Assert.Equal("note: these are the first 1100; --limit gives more\n", some.Error);
    }

    [Fact]
    public async Task Holds_ArePagedByCell_WithinTheKeysRegions()
    {
        await SubmitSlipsAsync(Regions, Ages);
        using var service = await StartAsync();

        foreach (var limit in new[] { 1, 2, 3, 9 })
        {
            Assert.Equal(Cells(Regions), Each(await AllAsync(service, Admin, $"/v1/holds?limit={limit}"), "region", "age"));
            Assert.Equal(Cells(Eastern), Each(await AllAsync(service, East, $"/v1/holds?limit={limit}"), "region", "age"));
        }

        Assert.Equal(Cells(["c east"]), Each(await AllAsync(service, East, "/v1/holds?limit=2&region=C%20East"), "region", "age"));

        static IEnumerable<string> Cells(string[] regions) => regions.SelectMany(region => Ages.Select(age => $"{region} {age}"));
    }

    [Fact]
    public async Task Holds_ConfirmedBetweenPages_MoveNoOtherOutOfSight()
    {
        await SubmitSlipsAsync(Regions);
        using var service = await StartAsync();
        var first = await PageAsync(service, Admin, "/v1/holds?limit=2");

        await Worker.ConfirmAsync("a east");
        await Worker.ConfirmAsync("b west");

        Assert.Equal(Regions[2..], Each(await AllAsync(service, Admin, $"{first.GetProperty("next")}"), "region"));
    }

    [Theory]
    [InlineData("confirmations")]
    [InlineData("flags")]
    public async Task NewestFirst_IsPagedWithinTheKeysRegions_AndANewItemRepeatsNone(string route)
    {
        foreach (var region in Regions)
        {
            await FlagAndConfirmAsync(region);
        }

        using var service = await StartAsync();
        var eastern = await AllAsync(service, East, $"/v1/{route}?limit=1");
        var first = await PageAsync(service, Admin, $"/v1/{route}?limit=3");
        await FlagAndConfirmAsync("newcomer");
        var rest = await AllAsync(service, Admin, $"{first.GetProperty("next")}");

        Assert.Equal(Enumerable.Reverse(Eastern), RegionsOf(eastern));
        Assert.Equal(Enumerable.Reverse(Regions), RegionsOf([.. first.GetProperty("items").EnumerateArray(), .. rest]));

        List<string> RegionsOf(List<JsonElement> items) =>
            Each(items.Select(item => route == "flags" ? item.GetProperty("flag") : item), "region");

        async Task FlagAndConfirmAsync(string region)
        {
            var past = Jember.Measurements.Select(one => one with { Region = region });
            await Worker.SubmitAsync(new Submission { Measurements = [.. past] });
            await Worker.SubmitAsync(Population(region, 2018, 24_407_140));
            await Worker.ConfirmAsync(region);
        }
    }

    [Fact]
    public async Task Submissions_ThatArrivedAtOneInstant_AreAllListed()
    {
        foreach (var region in Regions)
        {
            await Worker.SubmitAsync(Population(region, 2020, 5) with { Id = region });
        }

        await Store.ExecuteAsync("UPDATE submissions SET received_at = (SELECT MIN(s.received_at) FROM submissions s)");
        using var service = await StartAsync();

        Assert.Equal(Regions, Each(await AllAsync(service, Admin, "/v1/submissions?limit=2"), "submissionId").Order());
    }

    [Fact]
    public async Task Runs_ArePaged_EvenIfTheyStartedAtOneInstant()
    {
        List<string> runs = [(await Worker.RunAsync()).RunId, (await Worker.RunAsync()).RunId, (await Worker.RunAsync()).RunId];
        using var service = await StartAsync();

        var apart = Each(await AllAsync(service, East, "/v1/runs?limit=2"), "runId");
        await Store.ExecuteAsync("UPDATE runs SET started_at = (SELECT MIN(r.started_at) FROM runs r)");
        var together = Each(await AllAsync(service, East, "/v1/runs?limit=1"), "runId");

        Assert.Equal(Enumerable.Reverse(runs), apart);
        Assert.Equal(runs.Order(), together.Order());
    }

    [Fact]
    public async Task ChangesOfARun_ArePagedFromTheLargest()
    {
        await SubmitAsync(2020, _ => 10_000);
        await Worker.RunAsync();
        await SubmitAsync(2021, place => 10_300 - (30 * place));
        var path = $"/v1/runs/{(await Worker.RunAsync()).RunId}/changes?by=number&limit=2";
        using var service = await StartAsync();

        Assert.Equal(Regions, Each(await AllAsync(service, Admin, path), "region"));
        Assert.Equal(Eastern, Each(await AllAsync(service, East, path), "region"));

        Task SubmitAsync(int year, Func<int, double> value) => Worker.SubmitAsync(new Submission
        {
            Measurements = [.. Regions.Select((region, place) => new Measurement(region, "population", year, value(place)))],
        });
    }

    [Fact]
    public async Task Cursor_ThatNoLinkHas_IsRefused()
    {
        using var service = await ServiceProcess.StartAsync(Store);
        string[] texts = ["x", "-1", "x y", "99999 population   a", "2020 population other  a", "2020 population  old a"];

        foreach (var route in new[] { "holds", "confirmations", "flags", "submissions", "runs" })
        {
            foreach (var cursor in texts.Select(text => Base64Url.EncodeToString(Encoding.UTF8.GetBytes(text))).Append("!"))
            {
                using var response = await service.Http.GetAsync($"/v1/{route}?after={cursor}");

                Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
                Assert.Contains("after must come from the next link", await response.Content.ReadAsStringAsync());
            }
        }
    }

    private static List<string> Each(IEnumerable<JsonElement> items, params string[] fields) =>
        [.. items.Select(item => string.Join(' ', fields.Select(field => item.GetProperty(field))))];

    private static Task<JsonElement> PageAsync(ServiceProcess service, string key, string path)
    {
        service.Http.DefaultRequestHeaders.Authorization = new("Bearer", key);
        return service.GetAsync(path);
    }

    private static async Task<List<JsonElement>> AllAsync(ServiceProcess service, string key, string first)
    {
        var (items, visited) = (new List<JsonElement>(), new HashSet<string>());
        for (var path = first; path is not null;)
        {
            Assert.True(visited.Add(path), $"The links go round: {path}");
            var page = await PageAsync(service, key, path);
            Assert.NotEmpty(page.GetProperty("items").EnumerateArray());
            items.AddRange(page.GetProperty("items").EnumerateArray());
            path = page.TryGetProperty("next", out var next) ? next.GetString() : null;
        }

        return items;
    }

    private Task<ServiceProcess> StartAsync() => ServiceProcess.StartAsync(
        Store,
        $"--Forecaster:ApiKeys:0:Key={Admin}", "--Forecaster:ApiKeys:0:Role=admin",
        $"--Forecaster:ApiKeys:1:Key={East}", "--Forecaster:ApiKeys:1:Role=read",
        $"--Forecaster:ApiKeys:1:Regions={string.Join(';', Eastern)}");

    /// <summary>Each region's counts for 2021, in all or of each age, have a digit too many.</summary>
    private async Task SubmitSlipsAsync(IEnumerable<string> regions, string?[]? ages = null)
    {
        foreach (var (year, value) in new[] { (2020, 10_000), (2021, 102_000) })
        {
            var counts =
                from region in regions
                from age in ages ?? [null]
                select new Measurement(region, "population", year, value) { Age = age };
            await Worker.SubmitAsync(new Submission { Measurements = [.. counts] });
        }
    }

    // Straight into the record, all at one instant. Real confirmations would also end the holds.
    private Task AddConfirmationsAsync(IEnumerable<string> regions) => Store.Database.WriteAsync(async session =>
    {
        foreach (var region in regions)
        {
            var time = Worker.Clock.GetUtcNow().UtcDateTime;
            await session.AddConfirmationsAsync(
                [new() { RegionKey = region, Indicator = "population", Year = 2020, ConfirmedAt = time, ConfirmedBy = "tester" }]);
        }
    });

    public sealed class OnSqlite() : PagingTests(StoreKind.Sqlite);

    public sealed class OnSqlServer() : PagingTests(StoreKind.SqlServer);
}
