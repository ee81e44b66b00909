using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using Forecaster.Core;

namespace Forecaster.Files.Submissions;

/// <summary>The fields of one JSON object, found by name in any letter case. A null is the same as a field left out.</summary>
internal sealed class JsonFields
{
    private readonly string what;
    private readonly string[] names;
    private readonly JsonElement[] values;
    private readonly JsonProperty? firstUnknown;

    /// <exception cref="InputException">The element is no object, or has a field twice.</exception>
    public JsonFields(JsonElement element, string what, string[] names)
    {
        if (element.ValueKind != JsonValueKind.Object)
        {
            throw new InputException($"{what} must be a JSON object, not {Describe(element)}");
        }

        (this.what, this.names) = (what, names);
        values = new JsonElement[names.Length];
        foreach (var property in element.EnumerateObject())
        {
            var place = PlaceOf(property);
            if (place < 0)
            {
                firstUnknown ??= property;
                continue;
            }

            values[place] = values[place].ValueKind == JsonValueKind.Undefined
                ? property.Value
                : throw new InputException($"{names[place]} is given twice");
        }
    }

    /// <summary>Names the first field that is not a known one, if there is any.</summary>
    public string? Unknown => firstUnknown is { } property
        ? $"{UserText.Quote(Decode(() => property.Name))} is not a field of {what}, which has {string.Join(", ", names)}"
        : null;

    /// <summary>Reading text fails where the bytes are not UTF-8, or an escape is half of a surrogate pair.</summary>
    public static string Decode(Func<string?> read)
    {
        try
        {
            return read() ?? "";
        }
        catch (InvalidOperationException exception)
        {
            throw new InputException("the text is not valid UTF-8", exception);
        }
    }

    /// <summary>A misspelt field would otherwise be lost without a word.</summary>
    public JsonFields WithNoOthers() => Unknown is { } unknown ? throw new InputException(unknown) : this;

    public string? Text(string name) =>
        Find(name, JsonValueKind.String, "text in quotes") is { } value ? Decode(value.GetString) : null;

    public double? Number(string name) => Find(name, JsonValueKind.Number, "a number")?.GetDouble();

    public bool Truth(string name) =>
        this[name].ValueKind != JsonValueKind.False && Find(name, JsonValueKind.True, "true or false") is not null;

    public List<string>? Texts(string name) => Array(name)?.EnumerateArray()
        .Select(one => one.ValueKind == JsonValueKind.String
            ? Decode(one.GetString)
            : throw new InputException($"each of {name} must be text in quotes, not {Describe(one)}"))
        .ToList();

    public JsonElement? Array(string name) => Find(name, JsonValueKind.Array, "a list");

    public JsonElement? Object(string name) => Find(name, JsonValueKind.Object, "an object");

    public JsonElement this[string name] => values[System.Array.IndexOf(names, name)];

    private static string Describe(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.Array => "a list",
        JsonValueKind.Object => "an object",
        JsonValueKind.String => $"the text {UserText.Quote(Decode(element.GetString))}",
        _ => UserText.Quote(element.GetRawText()),
    };

    private int PlaceOf(JsonProperty property)
    {
        var written = JsonMarshal.GetRawUtf8PropertyName(property);
        for (var place = 0; place < names.Length; place++)
        {
            if (Ascii.EqualsIgnoreCase(written, names[place]))
            {
                return place;
            }
        }

        // The name may be written with escapes.
        var name = Decode(() => property.Name);
        return System.Array.FindIndex(names, known => known.Equals(name, StringComparison.OrdinalIgnoreCase));
    }

    private JsonElement? Find(string name, JsonValueKind kind, string expected) => this[name] switch
    {
        { ValueKind: JsonValueKind.Undefined or JsonValueKind.Null } => null,
        var value when value.ValueKind == kind => value,
        var value => throw new InputException($"{name} must be {expected}, not {Describe(value)}"),
    };
}
