using static Forecaster.Web.Tests.Routes.SeededService;

namespace Forecaster.Web.Tests.Routes;

public class HistoryApiTests
{
    [Fact]
    public async Task History_ExplanationAndFlags_AreServedForTheKeysOwnRegions()
    {
        await using var store = await TestStore.CreateAsync();
        using var worker = new TestWorker(store);
        foreach (var (year, count) in new[] { (2020, 50_000), (2021, 505_000) })
        {
            await worker.SubmitAsync(Samples.Population("35/09", year, count) with { Regions = [new("35/09") { Parent = "35" }] });
            await worker.SubmitAsync(Samples.Population("hidden", year, count) with { Regions = [new("hidden") { Parent = "35" }] });
            await worker.RunAsync();
        }

        using var service = await ServiceProcess.StartAsync(
            store,
            $"--Forecaster:ApiKeys:java:Key={Office}",
            "--Forecaster:ApiKeys:java:Role=read",
            "--Forecaster:ApiKeys:java:Regions=35*");
        service.Http.DefaultRequestHeaders.Add("X-Api-Key", Office);

        Assert.Equal(2, (await service.GetAsync("/v1/series/history?region=35%2F09")).GetProperty("versions").GetArrayLength());
        var explanation = await service.GetAsync("/v1/series/explanation?region=35%2F09&from=&to=");
        Assert.Equal("new-count", explanation.GetProperty("parts")[0].GetProperty("cause").GetString());
        Assert.Equal($"{explanation}", $"{await CommandRun.JsonOf(["explain", "35/09", .. store.Arguments])}");
        Assert.DoesNotContain("hidden", $"{await service.GetAsync("/v1/series/explanation?region=35")}");
        var flag = Assert.Single((await service.GetAsync("/v1/flags")).GetProperty("items").EnumerateArray());
        Assert.Equal("35/09", flag.GetProperty("flag").GetProperty("region").GetString());
        foreach (var (path, status) in new[]
        {
            ("series/history", 400), ("series/history?region=hidden", 403), ("series/history?region=3599", 404),
            ("series/explanation?region=35&from=9", 400), ("series/explanation?region=35&to=x", 400), ("flags?region=hidden", 403),
        })
        {
            using var response = await service.Http.GetAsync($"/v1/{path}");
            Assert.Equal((path, status), (path, (int)response.StatusCode));
        }
    }
}
