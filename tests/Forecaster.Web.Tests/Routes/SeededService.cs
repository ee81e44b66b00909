using System.Net.Http.Headers;
using System.Text.Json;
using Forecaster.Contracts;

namespace Forecaster.Web.Tests.Routes;

/// <summary>One service with API keys and something of every kind in its store. A test that writes to it uses regions of its own.</summary>
public sealed class SeededService : IAsyncLifetime
{
    public const string Reader = "reader-secret-0123456789";
    public const string Public = "public-secret-0123456789";
    public const string Admin = "admin-secret-01234567890";

    /// <summary>May submit for the regions that start with 35.</summary>
    public const string Office = "office-secret-0123456789";

    private TestStore store = null!;

    internal ServiceProcess Service { get; private set; } = null!;

    internal string RunId { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        store = await TestStore.CreateAsync();
        Service = await ServiceProcess.StartAsync(
            store,
            $"--Forecaster:ApiKeys:0:Key={Reader}", "--Forecaster:ApiKeys:0:Role=read",
            $"--Forecaster:ApiKeys:1:Key={Office}", "--Forecaster:ApiKeys:1:Role=submit", "--Forecaster:ApiKeys:1:Regions=35*",
            $"--Forecaster:ApiKeys:2:Key={Admin}", "--Forecaster:ApiKeys:2:Role=admin",
            $"--Forecaster:ApiKeys:3:Key={Public}", "--Forecaster:ApiKeys:3:Role=public");
        Service.Http.DefaultRequestHeaders.Authorization = new AuthenticationHeaderValue("Bearer", Admin);
        await FillAsync(Service.SubmitAsync, async () => RunId = (await Service.RunAsync()).GetProperty("runId").GetString()!);
    }

    public async ValueTask DisposeAsync()
    {
        Service?.Dispose();
        await store.DisposeAsync();
    }

    /// <summary>Two runs, and between them new counts, a revision, a slip, a rejection and a refusal by a model.</summary>
    internal static async Task FillAsync(Func<Submission, Task> submit, Func<Task> run)
    {
        var jember = Samples.Jember.Measurements.Select(one => one with { Region = "3509" }).ToList();
        var neighbour = jember.ConvertAll(one => one with { Region = "3510", Value = 1_500_000 + (5_000 * (one.Year - 1990)) });
        var province = jember.Zip(neighbour, (one, other) => one with { Region = "35", Value = one.Value + other.Value });
        List<Measurement> family = [.. jember, .. neighbour, .. province];
        await submit(new()
        {
            Source = "BPS",
            Measurements = [.. family.Where(one => one.Year <= 2015), .. neighbour.Select(one => one with { Region = "Slip" })],
            Regions = [new("3509") { Name = "Jember", Parent = "35" }, new("3510") { Parent = "35" }, new("35") { Name = "Jawa Timur" }],
        });
        await submit(Sample("indonesia-tuberculosis.csv", new("Indonesia", null, "tuberculosis")));
        await submit(Sample("east-java-filariasis.csv", new("East Java", null, "filariasis")));
        await submit(Sample("simulated-cohort.csv", new("Simulated district", null, "cohort")));
        await run();
        await submit(new()
        {
            Source = "BPS",
            Measurements =
            [
                .. family.Where(one => one.Year > 2015),
                new("Slip", "population", 2016, 1_630_100),
                new("Slip", "population", 2018, 16_400_000),
                new("Slip", "population", 1200, 1),
                new("No ages", "population", 2020, 100),
            ],
            Models = [new("No ages", null, "cohort")],
        });
        await run();

        static Submission Sample(string name, ModelAssignment model) => Samples.Read(Repository.Sample(name)) with { Models = [model] };
    }

    /// <param name="request">The method and the address, as in <c>GET /v1/flags</c>.</param>
    internal async Task<Reply> SendAsync(string request, string? body = null, string key = Admin)
    {
        var parts = request.Split(' ', 2);
        using var message = new HttpRequestMessage(HttpMethod.Parse(parts[0]), parts[1]);
        message.Content = body is null ? null : new StringContent(body);
        message.Headers.Authorization = new AuthenticationHeaderValue("Bearer", key);
        using var response = await Service.Http.SendAsync(message);
        var text = await response.Content.ReadAsStringAsync();
        return new Reply((int)response.StatusCode, response.Content.Headers.ContentType?.MediaType, text);
    }
}

internal sealed record Reply(int Status, string? MediaType, string Text)
{
    public JsonElement Json => JsonElement.Parse(Text);

    /// <summary>One field of each entry of a list.</summary>
    public List<string> Each(string list, string field) =>
        [.. Json.GetProperty(list).EnumerateArray().Select(one => $"{one.GetProperty(field)}")];
}

[CollectionDefinition]
public sealed class OnSeededService : ICollectionFixture<SeededService>;
