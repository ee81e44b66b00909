using Forecaster.Web.Tests.Routes;
using static Forecaster.Web.Tests.Routes.SeededService;

namespace Forecaster.Web.Tests.Security;

/// <summary>The office's key is for the regions that start with 35.</summary>
[Collection<OnSeededService>]
public class WorkbenchAccessTests(SeededService seeded)
{
    private const string Horizon = """{ "models": [{ "region": "3509", "model": "auto", "horizon": 9 }] }""";

    [Theory]
    [InlineData("/v1/series?sort=name")]
    [InlineData("/v1/series?top=true")]
    [InlineData("/v1/concerns")]
    [InlineData("/v1/runs/{runId}/changes")]
    [InlineData("/v1/export")]
    public async Task LimitedKey_GetsOnlyItsOwnRegions(string address)
    {
        var request = $"GET {address.Replace("{runId}", seeded.RunId)}";

        var (all, own) = (await seeded.SendAsync(request), await seeded.SendAsync(request, key: Office));

        Assert.Contains("Slip", all.Text);
        Assert.Equal(200, own.Status);
        Assert.DoesNotMatch("Slip|Indonesia|No ages", own.Text);
    }

    [Theory]
    [InlineData(403, Office, "GET /v1/series?region=Slip", null)]
    [InlineData(403, Office, "GET /v1/export?region=3509&region=Slip", null)]
    [InlineData(403, Office, "POST /v1/series/trial?region=Slip", Horizon)]
    [InlineData(400, Office, "POST /v1/series/trial?region=3510", Horizon)]
    [InlineData(200, Office, "POST /v1/series/trial?region=3509", Horizon)]
    [InlineData(403, Reader, "POST /v1/series/trial?region=3509", Horizon)]
    public async Task Request_IsAnsweredByTheKeysRoleAndRegions(int status, string key, string request, string? body) =>
        Assert.Equal(status, (await seeded.SendAsync(request, body, key)).Status);

    [Fact]
    public async Task LimitedKey_HasNoTalliesOfRuns_NorOthersReceipts()
    {
        var id = (await seeded.SendAsync("GET /v1/submissions?limit=1000")).Each("items", "submissionId")[^1];

        Assert.DoesNotContain("published", (await seeded.SendAsync("GET /v1/runs", key: Office)).Text);
        Assert.Equal(200, (await seeded.SendAsync($"GET /v1/submissions/receipt?submissionId={id}", key: Reader)).Status);
        Assert.Equal(404, (await seeded.SendAsync($"GET /v1/submissions/receipt?submissionId={id}", key: Office)).Status);
    }
}
