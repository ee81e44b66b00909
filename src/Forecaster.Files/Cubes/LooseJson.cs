using System.Text.Json;

namespace Forecaster.Files.Cubes;

/// <summary>Reads JSON of any shape. A part that is absent, or of another kind than expected, is empty.</summary>
internal static class LooseJson
{
    /// <summary>A property of an object, or null.</summary>
    public static JsonElement? Get(JsonElement? element, string name) =>
        element is { ValueKind: JsonValueKind.Object } parent && parent.TryGetProperty(name, out var value) ? value : null;

    public static string Text(JsonElement? element) => element?.ToString() ?? "";

    public static List<JsonElement> Elements(JsonElement? array) =>
        array is { ValueKind: JsonValueKind.Array } items ? [.. items.EnumerateArray()] : [];

    public static List<JsonProperty> Properties(JsonElement? element) =>
        element is { ValueKind: JsonValueKind.Object } parent ? [.. parent.EnumerateObject()] : [];
}
