using Forecaster.Contracts;

namespace Forecaster.Web.Tests.Routes;

/// <summary>It has a service to itself, since other tests list all of the office's regions.</summary>
public class FamilyKeyTests(SeededService seeded) : IClassFixture<SeededService>
{
    [Fact]
    public async Task AKey_NeitherAssignsNorSees_AnotherOfficesRegionWithinItsOwn()
    {
        const string Head = "35-mixed", Own = "35-own", Foreign = "36-foreign";
        string[] children = [Own, Foreign];
        await seeded.Service.SubmitAsync(new Submission
        {
            Measurements = [.. children.SelectMany(region => Samples.Jember.Measurements.Select(one => one with { Region = region }))],
            Regions = [.. children.Select(region => new RegionDescription(region) { Parent = Head })],
        });

        var assigned = await seeded.SendAsync(
            "POST /v1/submissions", $$"""{ "models": [{ "region": "{{Head}}", "horizon": 9, "within": true }] }""", SeededService.Office);
        var ended = await seeded.SendAsync(
            $"POST /v1/series/trial?region={Own}",
            $$"""{ "regions": [{ "region": "{{Foreign}}", "endedIn": 2016, "successors": ["{{Own}}"] }] }""",
            SeededService.Office);
        var surprises = await seeded.SendAsync($"GET /v1/surprises?parent={Head}", key: SeededService.Office);

        Assert.Equal((403, 403), (assigned.Status, ended.Status));
        Assert.False((await seeded.SendAsync($"GET /v1/series/history?region={Foreign}")).Json.TryGetProperty("horizon", out _));
        Assert.Equal([Own], surprises.Each("items", "region"));
    }
}
