using System.Text.Json;
using Forecaster.Core;
using Forecaster.Files.Spellings;
using static Forecaster.Files.Cubes.LooseJson;

namespace Forecaster.Files.Cubes;

/// <summary>A JSON-stat dataset. Version 1 differs from 2 in having its id, size and role inside <c>dimension</c>.</summary>
internal static class JsonStat
{
    public static bool IsDataset(JsonElement element) => Get(element, "dimension") is not null && Get(element, "value") is not null;

    /// <exception cref="InputException">The dataset does not hold together.</exception>
    public static Cube Read(string fileName, JsonElement dataset)
    {
        var described = dataset.GetProperty("dimension");
        JsonElement? Part(string name) => Get(dataset, name) ?? Get(described, name);
        var ids = Items(Part("id"));
        var roles = new[] { ("time", Role.Year), ("geo", Role.Region), ("metric", Role.Series) }
            .SelectMany(role => Items(Get(Part("role"), role.Item1)).Select(id => (Id: id, Role: role.Item2))).ToList();
        var dimensions = ids.ConvertAll(id => Dimension(fileName, id, Get(described, id), roles.Find(role => role.Id == id).Role));
        if (dimensions.Count == 0 || Cube.Size(dimensions) is not { } size
            || !Items(Part("size")).SequenceEqual(dimensions.Select(one => $"{one.Labels.Count}")))
        {
            throw Damaged(fileName, "id, size and the dimensions' categories do not agree");
        }

        var (values, status) = (dataset.GetProperty("value"), Get(dataset, "status"));
        if (values.ValueKind == JsonValueKind.Array && values.GetArrayLength() != size)
        {
            throw Damaged(fileName, $"value has {values.GetArrayLength()} entries, where the table has {size} cells");
        }

        var forAll = status?.ValueKind == JsonValueKind.String ? Text(status) : Items(status) is [var only] ? only : "";
        var marks = Entries(fileName, status, size).Where(entry => entry.Text.Length > 0).DistinctBy(entry => entry.Index).ToDictionary();
        var entries = Entries(fileName, values, size);
        var cells = (values.ValueKind == JsonValueKind.Array ? entries : entries.OrderBy(entry => entry.Index))
            .Select(entry => (entry.Index, entry.Text, marks.GetValueOrDefault(entry.Index, forAll)));
        return new Cube(fileName, "JSON-stat", Text(Get(dataset, "label")) is { Length: > 0 } title ? [title] : [], dimensions, cells);
    }

    private static List<string> Items(JsonElement? array) => Elements(array).ConvertAll(item => Text(item));

    private static IEnumerable<(long Index, string Text)> Entries(string fileName, JsonElement? element, long size) =>
        element?.ValueKind switch
        {
            JsonValueKind.Array => element.Value.EnumerateArray().Select((item, i) => ((long)i, Text(item))),
            JsonValueKind.Object =>
                element.Value.EnumerateObject().Select(entry => long.TryParse(entry.Name, out var index) && index >= 0 && index < size
                ? (index, Text(entry.Value))
                : throw Damaged(fileName, $"{UserText.Quote(entry.Name)} is not the index of one of its {size} cells")),
            _ => [],
        };

    private static Dimension Dimension(string fileName, string id, JsonElement? dimension, Role role)
    {
        var category = Get(dimension, "category");
        var index = Get(category, "index");
        var labels = Properties(Get(category, "label")).DistinctBy(label => label.Name)
            .ToDictionary(label => label.Name, label => Text(label.Value));
        var places = Properties(index).OrderBy(entry => int.TryParse(Text(entry.Value), out var place) ? place : -1).ToList();
        var codes = index is null
            ? [.. labels.Keys]
            : index.Value.ValueKind == JsonValueKind.Array ? Items(index) : places.ConvertAll(entry => entry.Name);
        if (codes.Count == 0 || places.Where((entry, i) => Text(entry.Value) != $"{i}").Any())
        {
            throw Damaged(fileName, $"the categories of {UserText.Quote(id)} are missing, or not numbered from 0");
        }

        var units = Get(category, "unit");
        return new Dimension(
            id,
            Text(Get(dimension, "label")) is { Length: > 0 } name ? name : id,
            codes,
            codes.ConvertAll(code => labels.GetValueOrDefault(code, code)),
            role)
        {
            Units = units is null ? null : codes.ConvertAll(code => Unit(Get(units, code))),
        };
    }

    private static string Unit(JsonElement? unit) =>
        (Text(Get(unit, "multiplier")) switch { "3" => "thousand ", "6" => "million ", _ => "" }
            + Text(Get(unit, "label") ?? Get(unit, "base"))).Trim();

    private static InputException Damaged(string fileName, string cause) => new($"{fileName}: the JSON-stat dataset is damaged: {cause}");
}
