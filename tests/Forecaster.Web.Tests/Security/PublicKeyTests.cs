using System.Text.Json.Nodes;
using Forecaster.Web.Tests.Routes;

namespace Forecaster.Web.Tests.Security;

[Collection<OnSeededService>]
public class PublicKeyTests(SeededService seeded)
{
    private const string Name = "embargoed";

    private static readonly string[] OfEdition =
        [$"GET /v1/editions/{Name}", $"GET /v1/editions/{Name}/report", $"GET /v1/export?edition={Name}"];

    [Fact]
    public async Task EveryRoute_BeforeAndAfterTheRelease()
    {
        var unknown = await AskAllAsync();
        await AdminAsync("POST /v1/editions", $$"""{ "name": "{{Name}}", "region": "35" }""");
        var drafted = await AskAllAsync();
        await AdminAsync($"POST /v1/editions/{Name}/release", """{ "at": "2099-01-01T00:00:00Z" }""");
        var scheduled = await AskAllAsync();
        Assert.Equal(404, (await seeded.SendAsync(OfEdition[0], key: SeededService.Office)).Status);
        Assert.Equal(200, (await seeded.SendAsync(OfEdition[0], key: SeededService.Reader)).Status);
        Assert.Equal(403, (await seeded.SendAsync($"POST /v1/editions/{Name}/release", "{}", SeededService.Reader)).Status);
        await AdminAsync($"POST /v1/editions/{Name}/release", "{}");
        var released = await AskAllAsync();

        Assert.Equal(unknown, drafted);
        Assert.Equal(unknown, scheduled);
        Assert.All(released, one => Assert.Equal(
            OfEdition.Contains(one.Key) || one.Key is "GET /v1/editions" or "GET /health/live" or "GET /health/ready" ? 200 : 403,
            one.Value.Status));
        Assert.DoesNotContain("draftedBy", released[OfEdition[0]].Text);
        Assert.Equal("2", (await seeded.SendAsync(OfEdition[0])).Json.GetProperty("releasedBy").GetString());
    }

    private async Task AdminAsync(string request, string body) => Assert.Equal(200, (await seeded.SendAsync(request, body)).Status);

    private async Task<Dictionary<string, (int Status, string Text)>> AskAllAsync()
    {
        var requests =
            from path in JsonNode.Parse((await seeded.SendAsync("GET /openapi/v1.json")).Text)!["paths"]!.AsObject()
            from method in path.Value!.AsObject()
            select $"{method.Key.ToUpperInvariant()} {path.Key.Replace("{name}", Name).Replace("{runId}", seeded.RunId)}";
        var replies = new Dictionary<string, (int, string)>();
        foreach (var request in requests.Union(OfEdition))
        {
            var reply =
                await seeded.SendAsync(request, request.StartsWith("POST", StringComparison.Ordinal) ? "{}" : null, SeededService.Public);
            replies[request] = (reply.Status, reply.Status == 200 ? reply.Text : reply.Json.GetProperty("detail").GetString()!);
        }

        return replies;
    }
}
