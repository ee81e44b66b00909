using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace Forecaster.Web.Tests.Routes;

/// <summary>Checks bodies against an OpenAPI or AsyncAPI document. A field that it does not name is a fault too.</summary>
internal sealed class DocumentSchemas(JsonNode document)
{
    private static readonly EvaluationOptions Options = new() { OutputFormat = OutputFormat.List, RequireFormatValidation = true };

    /// <param name="schema">A part of the document.</param>
    /// <returns>Nothing where the body fits.</returns>
    public List<string> Faults(JsonNode schema, JsonElement body)
    {
        var named = document["components"]!["schemas"]!.DeepClone();
        var root = new JsonObject { ["allOf"] = new JsonArray(schema.DeepClone()), ["$defs"] = named };
        Close(root);
        var text = root.ToJsonString().Replace("#/components/schemas/", "#/$defs/", StringComparison.Ordinal);
        var result = JsonSchema.FromText(text, new() { Dialect = Dialect.Draft202012, SchemaRegistry = new() }).Evaluate(body, Options);
        return result.IsValid ? [] :
        [
            .. from detail in result.Details!.Prepend(result)
               from error in detail.Errors ?? []
               select $"{detail.InstanceLocation}: {error.Value}",
        ];
    }

    private static void Close(JsonNode? node)
    {
        var children = node switch { JsonObject fields => fields.Select(field => field.Value), JsonArray items => items, _ => [] };
        children.ToList().ForEach(Close);
        if (node is JsonObject schema && schema.ContainsKey("properties"))
        {
            schema["additionalProperties"] = false;
        }
    }
}
