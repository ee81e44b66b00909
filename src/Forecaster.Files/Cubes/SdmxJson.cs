using System.Text.Json;
using Forecaster.Core;
using static Forecaster.Files.Cubes.LooseJson;

namespace Forecaster.Files.Cubes;

/// <summary>SDMX-JSON data of version 1 or 2, as series or as flat observations.</summary>
internal sealed class SdmxJson
{
    // Other attributes are remarks, and would only be offered as if they divided the counts.
    private static readonly string[] TellingAttributes = ["UNIT_MULT", "UNIT_MEASURE", "UNIT", "POWERCODE", "OBS_STATUS"];

    private readonly string fileName;
    private readonly JsonElement? structure;
    private readonly Dictionary<(string, string), List<(string Id, string Name, List<Category> Values)>> parts = [];

    private SdmxJson(string fileName, JsonElement? structure) => (this.fileName, this.structure) = (fileName, structure);

    public static bool Is(JsonElement root) => Get(Get(root, "data") ?? root, "dataSets") is not null;

    /// <exception cref="InputException">The message does not hold together.</exception>
    public static Cube Read(string fileName, JsonElement root)
    {
        var message = Get(root, "data") ?? root;
        return (Get(message, "structure") is { } only ? [only] : Elements(Get(message, "structures"))) is [var structure]
            ? new SdmxJson(fileName, structure).Read(Elements(Get(message, "dataSets")))
            : throw new InputException($"{fileName}: the SDMX-JSON must have just one structure");
    }

    private static string NameOf(JsonElement? element) => Get(element, "name") is { ValueKind: JsonValueKind.String } name
        ? Text(name)
        : Text(Get(Get(element, "names") ?? Get(element, "name"), "en"));

    private Cube Read(List<JsonElement> datasets)
    {
        var observations = new Observations(fileName, "SDMX-JSON");
        foreach (var dataset in datasets)
        {
            observations.RefuseDeletion(Text(Get(dataset, "action")));
            List<Category> shared =
            [
                .. Part("dimensions", "dataSet").SelectMany(one => one.Values.Take(1)),
                .. Attributes("dataSet", Get(dataset, "attributes") is { } given ? Elements(given).Select(one => Text(one)) : null),
            ];
            Observe(dataset, shared);
            foreach (var series in Properties(Get(dataset, "series")))
            {
                var attributes = Attributes("series", Elements(Get(series.Value, "attributes")).Select(one => Text(one)));
                Observe(series.Value, [.. shared, .. Key("series", series.Name), .. attributes]);
            }
        }

        var names = parts.Values.SelectMany(part => part).DistinctBy(one => one.Id).ToDictionary(one => one.Id, one => one.Name);
        return observations.ToCube(NameOf(structure), names);

        void Observe(JsonElement holder, List<Category> around)
        {
            foreach (var observation in Properties(Get(holder, "observations")))
            {
                var fields = Elements(observation.Value).ConvertAll(one => Text(one));
                observations.Add(
                    [.. around, .. Key("observation", observation.Name), .. Attributes("observation", fields.Skip(1))],
                    fields.FirstOrDefault(""));
            }
        }
    }

    /// <summary>A key such as <c>0:2:1</c> gives the place of a category in each dimension of its level.</summary>
    private IEnumerable<Category> Key(string level, string key) =>
        key.Split(':') is var places && places.Length == Part("dimensions", level).Count
            ? Part("dimensions", level).Zip(places, (dimension, place) => At(dimension.Values, place) ?? throw Damaged(key))
            : throw Damaged(key);

    /// <param name="places">Null where each attribute has just its first value.</param>
    private IEnumerable<Category> Attributes(string level, IEnumerable<string>? places) => Part("attributes", level)
        .Zip(places ?? Part("attributes", level).Select(_ => "0"), (attribute, place) => (attribute, place))
        .Where(one => TellingAttributes.Contains(one.attribute.Id) && one.place != "")
        .Select(one => At(one.attribute.Values, one.place) ?? new Category(one.attribute.Id, one.place));

    private static Category? At(List<Category> values, string place) =>
        int.TryParse(place, out var index) && index >= 0 && index < values.Count ? values[index] : null;

    private List<(string Id, string Name, List<Category> Values)> Part(string kind, string level)
    {
        if (!parts.TryGetValue((kind, level), out var part))
        {
            var all = Get(structure, kind);
            parts[(kind, level)] = part = Elements(Get(all, level) ?? Get(all, level.ToLowerInvariant())).ConvertAll(component => (
                Text(Get(component, "id")),
                NameOf(component),
                Elements(Get(component, "values")).ConvertAll(value => new Category(
                    Text(Get(component, "id")), Text(Get(value, "id") ?? Get(value, "value")),
                    NameOf(value) is [_, ..] name ? name : null))));
        }

        return part;
    }

    private InputException Damaged(string key) =>
        new($"{fileName}: the SDMX-JSON is damaged: the key {UserText.Quote(key)} fits no categories");
}
