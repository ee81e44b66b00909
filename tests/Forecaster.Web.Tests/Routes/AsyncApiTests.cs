using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Forecaster.Contracts;
using Forecaster.Files.Submissions;
using Forecaster.Service;

namespace Forecaster.Web.Tests.Routes;

/// <summary>The document is written by hand, so these tests pin the messages: a field cannot go, or change its type, unnoticed.</summary>
public class AsyncApiTests
{
    private static readonly JsonNode Document =
        JsonNode.Parse(File.ReadAllText(Path.Combine(Repository.Root, "src", "Forecaster.Contracts", "asyncapi.json")))!;

    private static readonly DocumentSchemas Schemas = new(Document);

    // A sender may leave out what has a default.
    private static readonly Type[] Incoming =
        [typeof(Submission), typeof(Measurement), typeof(RegionDescription), typeof(ModelAssignment), typeof(Assumption)];

    [Fact]
    public void Contracts_HaveJustTheDocumentsFieldsAndTypes()
    {
        var documented = Document["components"]!["schemas"]!.AsObject().SelectMany(schema => Describe(schema.Key, schema.Value!)).ToList();
        var declared = typeof(Submission).Assembly.GetExportedTypes().Where(type => !type.IsAbstract).SelectMany(Describe).ToList();

        Assert.Empty(documented.Except(declared).Select(line => $"Subscribers rely on {line}"));
        Assert.Empty(declared.Except(documented).Select(line => $"asyncapi.json lacks {line}"));
    }

    [Fact]
    public async Task RealEvents_FitTheChannelOfTheirRoutingKey()
    {
        await using var store = await TestStore.CreateAsync();
        using var worker = new TestWorker(store);
        await SeededService.FillAsync(worker.TrySubmitAsync, () => worker.RunAsync());
        await worker.TrySubmitAsync("not JSON");
        var (office, cancellation) = (new Office("tester"), TestContext.Current.CancellationToken);
        await worker.Drafter.DraftAsync(new("one", "35"), office, cancellation);
        await worker.Releases.ReleaseAsync("one", new(), office, cancellation);
        await worker.Releases.WithdrawAsync("one", new("A test."), office, cancellation);
        var channels = Document["channels"]!.AsObject().Select(channel => channel.Value!)
            .Where(channel => $"{channel["bindings"]!["amqp"]!["exchange"]?["name"]}" == Topology.EventsExchange)
            .ToList();

        var used = new HashSet<JsonNode>();
        foreach (var sent in await worker.OutboxAsync())
        {
            var channel = Assert.Single(
                channels, one => Regex.IsMatch(sent.RoutingKey, $"^{one["address"]}$".Replace("{indicator}", "[^.]+")));
            Assert.Equal(sent.MessageType, Assert.Single(channel["messages"]!.AsObject()).Key);
            Assert.Empty(Schemas.Faults(Message(sent.MessageType)["payload"]!, JsonElement.Parse(sent.Body)));
            used.Add(channel);
        }

        Assert.Equal(channels.Count, used.Count);
    }

    [Fact]
    public async Task ExampleSubmission_FitsAndIsTaken()
    {
        await using var store = await TestStore.CreateAsync();
        using var worker = new TestWorker(store);
        var example = Message(nameof(Submission))["examples"]![0]!["payload"]!.ToJsonString();

        var receipt = await worker.SubmitAsync(example);

        Assert.Equal((1, 0, null), (receipt.Added, receipt.Rejected.Count, receipt.Error));
        Assert.Empty(Schemas.Faults(Message(nameof(Submission))["payload"]!, JsonElement.Parse(example)));
        Assert.Equal(Topology.MeasurementsQueue, $"{Document["channels"]!["measurements"]!["address"]}");
    }

    [Theory]
    [InlineData("\"published\":0,", "")]
    [InlineData("\"published\":0", "\"published\":\"0\"")]
    [InlineData("\"published\":0", "\"published\":0,\"skipped\":0")]
    public void AFieldRemovedRetypedOrAdded_DoesNotFit(string text, string replacement)
    {
        var message = new RunCompleted { EventId = Guid.Empty, RunId = Guid.Empty, DueAt = default, CompletedAt = default };
        var (schema, body) = (Message(nameof(RunCompleted))["payload"]!, JsonSerializer.Serialize(message, MessageJson.Options));

        Assert.Empty(Schemas.Faults(schema, JsonElement.Parse(body)));
        Assert.NotEmpty(Schemas.Faults(schema, JsonElement.Parse(body.Replace(text, replacement))));
    }

    private static JsonNode Message(string name) => Document["components"]!["messages"]![name]!;

    private static IEnumerable<string> Describe(string name, JsonNode schema)
    {
        var required = Incoming.Any(type => type.Name == name) ? [] : schema["required"]?.AsArray().GetValues<string>() ?? [];
        return schema["enum"]?.AsArray().Select(word => $"{name} {word!.ToJsonString()}")
            ?? schema["properties"]!.AsObject().Select(field => Field(name, field.Key, TypeOf(field.Value!), required.Contains(field.Key)));
    }

    private static IEnumerable<string> Describe(Type type) => type.IsEnum
        ? Enum.GetValues(type).Cast<object>().Select(value => $"{type.Name} {JsonSerializer.Serialize(value, MessageJson.Options)}")
        : MessageJson.Options.GetTypeInfo(type).Properties.Select(field =>
            Field(type.Name, field.Name, TypeOf(field.PropertyType), !field.IsGetNullable && !Incoming.Contains(type)));

    private static string Field(string owner, string name, string type, bool isAlwaysSent) =>
        $"{owner}.{name}: {type}{(isAlwaysSent ? ", always sent" : "")}";

    private static string TypeOf(JsonNode schema) => schema["items"] is { } items
        ? $"{TypeOf(items)}[]"
        : $"{schema["$ref"] ?? schema["format"] ?? schema["type"]}".Split('/')[^1];

    private static string TypeOf(Type type) => type.Name switch
    {
        "Nullable`1" => TypeOf(type.GenericTypeArguments[0]),
        "IReadOnlyList`1" => $"{TypeOf(type.GenericTypeArguments[0])}[]",
        "IReadOnlyDictionary`2" => "object",
        nameof(String) => "string",
        nameof(Boolean) => "boolean",
        nameof(Int32) => "integer",
        nameof(Int64) => "int64",
        nameof(Double) => "number",
        nameof(Guid) => "uuid",
        nameof(DateTimeOffset) => "date-time",
        var name => name,
    };
}
