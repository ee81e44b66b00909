using System.Net.Http.Json;
using Forecaster.Contracts;
using static Forecaster.Web.Tests.Routes.SeededService;

namespace Forecaster.Web.Tests.Security;

public class AccessTests
{
    private static readonly string[] Keys =
    [
        $"--Forecaster:ApiKeys:reports:Key={Reader}", "--Forecaster:ApiKeys:reports:Role=read",
        $"--Forecaster:ApiKeys:java:Key={Office}", "--Forecaster:ApiKeys:java:Role=submit", "--Forecaster:ApiKeys:java:Regions=35*; Jember",
        $"--Forecaster:ApiKeys:ops:Key={Admin}", "--Forecaster:ApiKeys:ops:Role=admin",
    ];

    // Each is refused before anything listens.
    [Theory]
    [InlineData("--urls", "http://0.0.0.0:5080")]
    [InlineData("--urls", "http://127.0.0.1:5080;http://*:5081")]
    [InlineData("--urls", "http://forecaster.invalid:5080")]
    [InlineData("--Kestrel:Endpoints:Web:Url", "http://[::]:5080")]
    public async Task BeyondLoopback_WithoutKeys_WillNotStart(string option, string url)
    {
        using var folder = new TempFolder();

        Assert.Contains("needs API keys", await CommandRun.RefusalOf("serve", "--data", folder.Path, option, url));
    }

    [Fact]
    public async Task OnLoopback_OtherSitesAndReboundNames_AreRefused()
    {
        await using var store = await TestStore.CreateAsync();
        using var service = await ServiceProcess.StartAsync(store);

        Assert.Equal(403, await StatusAsync(service, "POST /v1/runs", ("Origin", "https://elsewhere.example")));
        Assert.Equal(403, await StatusAsync(service, "POST /v1/runs", ("Origin", "null")));
        Assert.Equal(403, await StatusAsync(service, "GET /v1/forecasts", ("Sec-Fetch-Site", "cross-site")));
        Assert.Equal(403, await StatusAsync(service, "GET /v1/forecasts", ("Host", "elsewhere.example")));
        Assert.Empty(await store.QueryAsync<string>("SELECT run_id FROM runs"));
        Assert.Equal(200, await StatusAsync(service, "POST /v1/runs", ("Origin", service.Url)));
        Assert.Equal(200, await StatusAsync(service, "GET /v1/forecasts", ("Host", "localhost:8080")));
    }

    [Fact]
    public async Task WithKeys_EachRoleMayDoItsOwn()
    {
        await using var store = await TestStore.CreateAsync();
        using var service = await ServiceProcess.StartAsync(store, [.. Keys, "--Logging:LogLevel:Default=Trace"]);

        foreach (var (request, statuses) in new Dictionary<string, int[]>
        {
            ["GET /health/ready"] = [200, 200, 200, 200],
            ["GET /v1/forecasts"] = [401, 200, 200, 200],
            ["GET /metrics"] = [401, 200, 403, 200],
            ["POST /v1/submissions"] = [401, 403, 400, 400],
            ["POST /v1/runs"] = [401, 403, 403, 200],
        })
        {
            var answers = new[] { "wrong", Reader, Office, Admin }
                .Select(key => StatusAsync(service, request, ("Authorization", $"Bearer {key}")));
            Assert.Equal(statuses, await Task.WhenAll(answers));
        }

        Assert.Equal(200, await StatusAsync(service, "GET /v1/forecasts", ("X-Api-Key", Reader)));
        Assert.DoesNotContain("-secret-", service.Process.Output);
    }

    [Fact]
    public async Task OfficeKey_ReachesOnlyItsOwnRegions()
    {
        await using var store = await TestStore.CreateAsync();
        using var service = await ServiceProcess.StartAsync(
            store,
            [.. Keys, Samples.JemberFile, Repository.Sample("indonesia-tuberculosis.csv")]);
        service.Http.DefaultRequestHeaders.Add("X-Api-Key", Office);

        Assert.Equal(1, (await service.SubmitAsync(Samples.Population("3509", 2020, 5))).Added);
        foreach (var forbidden in new Submission[]
        {
            Samples.Population("Indonesia", 2018, 5),
            new() { Models = [new("Indonesia", null, "logistic-linear")] },
            new() { Regions = [new("3509") { Parent = "Indonesia" }] },
        })
        {
            using var response = await service.Http.PostAsJsonAsync("/v1/submissions", forbidden);
            Assert.Equal(403, (int)response.StatusCode);
        }

        Assert.Equal(200, await StatusAsync(service, "POST /v1/runs", ("Authorization", $"Bearer {Admin}")));
        var items = (await service.GetAsync("/v1/forecasts?limit=2")).GetProperty("items").EnumerateArray();
        Assert.Equal(["3509", "Jember"], items.Select(item => item.GetProperty("region").GetString()));
        Assert.Equal(403, await StatusAsync(service, "GET /v1/forecasts?region=indonesia", ("Accept", "*/*")));
    }

    private static async Task<int> StatusAsync(ServiceProcess service, string request, (string Name, string Value) header)
    {
        using var message = new HttpRequestMessage(HttpMethod.Parse(request.Split(' ')[0]), request.Split(' ')[1]);
        message.Headers.Add(header.Name, header.Value);
        using var response = await service.Http.SendAsync(message);
        return (int)response.StatusCode;
    }
}
