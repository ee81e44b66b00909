using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using Forecaster.Contracts;

namespace Forecaster.Web.Tests.Routes;

/// <summary>The service with no settings at all.</summary>
public class ApiTests
{
    [Fact]
    public async Task SubmitRunAndRead_PageByPage()
    {
        await using var store = await TestStore.CreateAsync(migrate: false);
        using var service = await ServiceProcess.StartAsync(store, Samples.JemberFile);
        await service.SubmitAsync(
            new() { Measurements = [.. Enumerable.Range(0, 4).Select(i => new Measurement($"å {i}", "tb-cases", 2020, i))] });

        Assert.Equal(5, (await service.RunAsync()).GetProperty("published").GetInt32());

        var regions = new List<string?>();
        for (var next = "/v1/forecasts?indicator=tb-cases&limit=3"; next is not null;)
        {
            var page = await service.GetAsync(next);
            regions.AddRange(page.GetProperty("items").EnumerateArray().Select(item => item.GetProperty("region").GetString()));
            next = page.TryGetProperty("next", out var link) ? link.GetString() : null;
        }

        Assert.Equal(["å 0", "å 1", "å 2", "å 3"], regions);
        Assert.Equal(
            2017,
            (await service.GetAsync("/v1/forecasts?region=+JEMBER")).GetProperty("items")[0].GetProperty("origin").GetInt32());
        Assert.Matches("""forecaster_measurements_total\{.*outcome="added"\} 32""", await service.Http.GetStringAsync("/metrics"));
        await Wait.UntilAsync("the outbox is empty", async () => (await store.QueryAsync<long>("SELECT id FROM outbox")).Count == 0);
    }

    [Fact]
    public async Task Errors_AreProblemDetails()
    {
        await using var store = await TestStore.CreateAsync();
        using var service = await ServiceProcess.StartAsync(store);
        await service.SubmitAsync(Samples.Population("a", 2020, 1) with { Id = "1" });

        await AssertProblemAsync(400, "not valid JSON", service.Http.PostAsync("/v1/submissions", new StringContent("{")));
        await AssertProblemAsync(400, "empty", service.Http.PostAsync("/v1/submissions", null));
        await AssertProblemAsync(
            409,
            "conflict",
            service.Http.PostAsJsonAsync("/v1/submissions", Samples.Population("a", 2020, 2) with { Id = "1" }));
        await AssertProblemAsync(400, "limit", service.Http.GetAsync("/v1/forecasts?limit=many"));
        await AssertProblemAsync(400, "next link", service.Http.GetAsync("/v1/forecasts?after=%00"));
        await AssertProblemAsync(404, "Not Found", service.Http.GetAsync("/v1/nothing"));
        await AssertProblemAsync(405, "Not Allowed", service.Http.DeleteAsync("/v1/runs"));
    }

    [Fact]
    public async Task FileGivenAtEveryStart_DoesNotUndoALaterRevision()
    {
        await using var store = await TestStore.CreateAsync();
        using (var first = await ServiceProcess.StartAsync(store, Samples.JemberFile))
        {
            await first.SubmitAsync(Samples.Population("Jember", 2017, 2_431_000));
        }

        using var second = await ServiceProcess.StartAsync(store, Samples.JemberFile);

        Assert.Equal([2_431_000], await store.QueryAsync<double>("SELECT value FROM counts WHERE year = 2017"));
    }

    private static async Task AssertProblemAsync(int status, string words, Task<HttpResponseMessage> request)
    {
        using var response = await request;
        var body = await response.Content.ReadAsStringAsync();
        Assert.Equal(
            ((HttpStatusCode)status, "application/problem+json"),
            (response.StatusCode, response.Content.Headers.ContentType?.MediaType));
        Assert.Equal(status, JsonElement.Parse(body).GetProperty("status").GetInt32());
        Assert.Contains(words, body);
    }
}
