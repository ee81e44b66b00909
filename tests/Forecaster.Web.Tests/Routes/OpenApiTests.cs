using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.OpenApi;

namespace Forecaster.Web.Tests.Routes;

[Collection<OnSeededService>]
public class OpenApiTests(SeededService seeded)
{
    private const string Tidy = "region,indicator,year,value,name\nOpenAPI,population,2020,5,A name";

    private const string Submission = """
        { "id": "1", "measurements": [{ "region": "OpenAPI", "indicator": "population", "year": 2021, "value": 6, "sex": "male" }] }
        """;

    private const string Slip = """
        { "id": "slip", "measurements": [
            { "region": "OpenAPI slip", "indicator": "population", "year": 2020, "value": 1000 },
            { "region": "OpenAPI slip", "indicator": "population", "year": 2021, "value": 10000 }] }
        """;

    [Fact]
    public async Task Document_IsValidOpenApi()
    {
        var read = OpenApiDocument.Parse((await seeded.SendAsync("GET /openapi/v1.json")).Text, "json");

        Assert.Empty(read.Diagnostic!.Errors);
        Assert.Empty(read.Document!.Validate(ValidationRuleSet.GetDefaultRuleSet()));
        Assert.All(
            read.Document!.Paths.Values.SelectMany(path => path.Operations!.Values).SelectMany(one => one.Parameters ?? []), parameter =>
            Assert.True(parameter.Description is [not ' ', ..], $"{parameter.Name} has no description"));
        Assert.Distinct(read.Document!.Paths.Values.SelectMany(path => path.Operations!.Values).Select(operation => operation.OperationId));
    }

    [Fact]
    public async Task EveryOperation_AnswersAsDocumented()
    {
        var document = JsonNode.Parse((await seeded.SendAsync("GET /openapi/v1.json")).Text)!;
        var (schemas, paths) = (new DocumentSchemas(document), document["paths"]!.AsObject());
        var untried = paths.SelectMany(path => path.Value!.AsObject().Select(operation => operation.Value!)).ToHashSet();

        foreach (var (status, request, body) in Requests())
        {
            var key = status == 401 ? "wrong" : SeededService.Admin;
            var reply = await seeded.SendAsync(request.Replace("{runId}", seeded.RunId).Replace("{name}", "openapi"), body, key);

            Assert.True(reply.Status == status, $"{request}: {reply.Status} {reply.Text}");
            var operation = paths[request.Split(' ', '?')[1]]![request.Split(' ')[0].ToLowerInvariant()]!;
            var schema = operation["responses"]![$"{status}"]?["content"]![reply.MediaType!]?["schema"];
            Assert.True(schema is not null, $"{request}: {status} as {reply.MediaType} is not documented");
            Assert.All(reply.MediaType!.EndsWith("json", StringComparison.Ordinal) ? schemas.Faults(schema, reply.Json) : [], fault =>
                Assert.Fail($"{request}: {fault}"));
            untried.RemoveWhere(one => one == operation && status == 200);
        }

        Assert.Empty(untried.Select(operation => operation.GetPath()));
        var accepted = paths["/v1/submissions"]!["post"]!["requestBody"]!["content"]!["application/json"]!["schema"]!;
        Assert.Empty(schemas.Faults(accepted, JsonElement.Parse(Submission)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    public async Task Forecasts_TakeRepeatedRegionsAndIndicators(int limit)
    {
        var (regions, next) =
            (new List<string>(), $"/v1/forecasts?region=3510&region=35&region=3509&indicator=population&indicator=x&limit={limit}");
        while (next is not null)
        {
            var reply = await seeded.SendAsync($"GET {next}");
            regions.AddRange(reply.Each("items", "region"));
            next = reply.Json.TryGetProperty("next", out var link) ? link.GetString() : null;
        }

        Assert.Equal(["35", "3509", "3510"], regions);
    }

    [Fact]
    public async Task RoutesParametersAndFields_AreThoseThatArePinned()
    {
        var document = JsonNode.Parse((await seeded.SendAsync("GET /openapi/v1.json")).Text)!;
        var operations =
            from path in document["paths"]!.AsObject()
            from method in path.Value!.AsObject()
            from fact in Facts(method.Value!)
            select $"{method.Key.ToUpperInvariant()} {path.Key} {fact}";
        var fields =
            from schema in document["components"]!["schemas"]!.AsObject()
            from field in schema.Value!["properties"]?.AsObject() ?? []
            select $"{schema.Key}.{field.Key}: {TypeOf(field.Value)}";

        Pinned.AssertSame("http.txt", operations.Concat(fields));

        static IEnumerable<string> Facts(JsonNode operation) => (operation["parameters"]?.AsArray() ?? [])
            .Select(one => $"takes {one!["name"]}{(one["required"]?.GetValue<bool>() == true ? ", required" : "")}")
            .Concat((operation["responses"]!["200"]?["content"]?.AsObject() ?? []).Select(one => $"gives {TypeOf(one.Value!["schema"])}"));

        static string TypeOf(JsonNode? schema) => schema is not JsonObject ? "any"
            : schema["items"] is { } items ? $"{TypeOf(items)}[]"
            : schema["oneOf"] is JsonArray choices ? TypeOf(choices[^1])
            : (schema["$ref"] ?? schema["format"] ?? schema["type"])?.ToJsonString().Split('/')[^1].Replace("\"", "") ?? "any";
    }

    private static IEnumerable<(int Status, string Request, string? Body)> Requests() =>
    [
        (200, "GET /health/live", null),
        (200, "GET /health/ready", null),
        (200, "GET /metrics", null),
        (200, "GET /v1/caller", null),
        (401, "GET /v1/caller", null),
        (200, "GET /v1/overview", null),
        (200, "GET /v1/regions", null),
        (200, "GET /v1/regions?limit=1", null),
        (400, "GET /v1/regions?after=x", null),
        (200, "GET /v1/forecasts", null),
        (200, "GET /v1/forecasts?limit=1", null),
        (400, "GET /v1/forecasts?limit=0", null),
        (200, "GET /v1/changes", null),
        (400, "GET /v1/changes?after=x", null),
        (410, "GET /v1/changes?after=1.00000000000000000000000000000000", null),
        (400, "GET /v1/flags?region=3509&region=3510", null),
        (200, "GET /v1/probability?region=3509&year=2020&atLeast=2450000", null),
        (400, "GET /v1/probability?region=3509&year=2020", null),
        (404, "GET /v1/probability?region=nowhere&year=2020&atMost=1", null),
        (200, "GET /v1/total?region=3509&region=Indonesia", null),
        (400, "GET /v1/total?region=3509&region=3509", null),
        (200, "POST /v1/total", """{"regions": ["3509", "Indonesia"]}"""),
        (400, "POST /v1/total", "{}"),
        (200, "GET /v1/export?region=3509&quantiles=0.05,0.95", null),
        (400, "GET /v1/export?quantiles=5,95", null),
        (200, "GET /v1/flags", null),
        (200, "GET /v1/series/history?region=3509", null),
        (200, "GET /v1/series/history?region=Slip", null),
        (200, "GET /v1/series/history?region=Simulated+district", null),
        (404, "GET /v1/series/history?region=nowhere", null),
        (200, "GET /v1/series/explanation?region=Slip", null),
        (200, "GET /v1/series/explanation?region=Indonesia", null),
        (200, "GET /v1/series/ages?region=Simulated+district&ages=7-12,65+", null),
        (400, "GET /v1/series/ages?region=Simulated+district&ages=young", null),
        (404, "GET /v1/series/ages?region=3509", null),
        (200, "GET /v1/series/models?region=3509", null),
        (200, "GET /v1/series/models?region=No+ages", null),
        (404, "GET /v1/series/models?region=3509&indicator=tb-cases", null),
        (200, "GET /v1/series/download?region=3509", null),
        (200, "GET /v1/series/download?region=3509&format=xlsx", null),
        (400, "GET /v1/series/download?region=3509&format=pdf", null),
        (200, "GET /v1/series?sort=change&per100k=true&limit=5", null),
        (200, "GET /v1/series?region=3509", null),
        (400, "GET /v1/series?sort=size", null),
        (200, "POST /v1/series/trial?region=3509", """{ "models": [{ "region": "3509", "model": "auto", "horizon": 9 }] }"""),
        (400, "POST /v1/series/trial?region=3509", """{ "models": [{ "region": "3509", "model": "auto", "horizon": 1.5 }] }"""),
        (200, "GET /v1/export?parent=35", null),
        (404, "GET /v1/export?region=nowhere", null),
        (200, "POST /v1/workbooks", """{ "title": "=a\u0000", "columns": ["b", null], "rows": [["=c\u0001", 1e999]] }"""),
        (400, "POST /v1/workbooks", """{ "title": "a", "columns": ["b"], "rows": [[1, 2]] }"""),
        (200, "GET /v1/concerns?limit=2", null),
        (200, "GET /v1/runs", null),
        (200, "GET /v1/runs/{runId}", null),
        (200, "GET /v1/runs/{runId}/changes", null),
        (200, "POST /v1/files/preview", Tidy),
        (400, "POST /v1/files/preview", "year,a,b\n2020,1,2"),
        (200, "POST /v1/files", Tidy),
        (200, "POST /v1/submissions", Submission),
        (409, "POST /v1/submissions", Submission.Replace("2021", "2022")),
        (400, "POST /v1/submissions", "{"),
        (200, "POST /v1/submissions/preview", Slip),
        (200, "POST /v1/submissions", Slip),
        (200, "GET /v1/submissions/receipt?submissionId=slip", null),
        (404, "GET /v1/submissions/receipt?submissionId=nothing", null),
        (200, "GET /v1/holds", null),
        (200, "POST /v1/confirmations", """{ "region": "OpenAPI slip" }"""),
        (409, "POST /v1/confirmations", """{ "region": "OpenAPI slip" }"""),
        (400, "POST /v1/confirmations", "{}"),
        (200, "POST /v1/confirmations/undo", """{ "region": "OpenAPI slip" }"""),
        (200, "GET /v1/confirmations", null),
        (200, "POST /v1/submissions/undo", """{ "submissionId": "slip" }"""),
        (404, "POST /v1/submissions/undo", """{ "submissionId": "nothing" }"""),
        (400, "POST /v1/submissions/undo", "{"),
        (200, "GET /v1/submissions?limit=1", null),
        (200, "POST /v1/runs", null),
        (200, "POST /v1/submissions", """
            { "assumptions": [{ "region": "OpenAPI", "indicator": "population", "year": 2023, "factor": 1.2, "scenario": "openapi" }] }
            """),
        (200, "GET /v1/surprises?parent=35", null),
        (200, "GET /v1/scenarios", null),
        (200, "GET /v1/series/scenarios?region=OpenAPI", null),
        (400, "GET /v1/export?scenario=nothing", null),
        (200, "POST /v1/editions", """{ "name": "openapi", "region": "3509" }"""),
        (200, "POST /v1/editions/{name}/discard", null),
        (200, "POST /v1/editions", """{ "name": "openapi", "region": "35", "indicators": ["population"] }"""),
        (409, "POST /v1/editions", """{ "name": "openapi", "region": "35" }"""),
        (400, "POST /v1/editions", """{ "name": "../x", "region": "35" }"""),
        (400, "POST /v1/editions", "{}"),
        (200, "POST /v1/editions/{name}/release", "{}"),
        (200, "POST /v1/editions/{name}/withdraw", """{ "reason": "A test." }"""),
        (200, "GET /v1/editions", null),
        (200, "GET /v1/editions/{name}", null),
        (200, "GET /v1/editions/{name}/report", null),
        (200, "GET /v1/editions/{name}/report?format=xlsx", null),
        (200, "GET /v1/editions/{name}/evaluation", null),
    ];
}
