using System.Text.Json;
using Forecaster.Core;
using static Forecaster.Files.Cubes.LooseJson;

namespace Forecaster.Files.Cubes;

/// <summary>The reply of DHIS2's <c>/api/analytics</c>: rows of ids, whose names stand in its metadata.</summary>
internal static class Dhis2Analytics
{
    private static readonly Dictionary<string, string> Headings = new() { ["dx"] = "Indicator", ["pe"] = "Period", ["ou"] = "Region" };

    public static bool Is(JsonElement root) => Get(root, "headers") is not null && Get(root, "rows") is not null;

    /// <exception cref="InputException">It has no values, or its rows do not fit its headers.</exception>
    public static Cube Read(string fileName, JsonElement root)
    {
        var (headers, metadata) = (Elements(Get(root, "headers")), Get(root, "metaData"));
        var ids = headers.ConvertAll(header => Text(Get(header, "name")));
        var names = Properties(Get(metadata, "items") ?? Get(metadata, "names")).DistinctBy(item => item.Name)
            .ToDictionary(item => item.Name, item => Text(Get(item.Value, "name") ?? item.Value));
        var rows = Elements(Get(root, "rows")).ConvertAll(row => Elements(row).ConvertAll(cell => Text(cell)));
        if (!ids.Contains("value") || rows.Exists(row => row.Count != ids.Count))
        {
            throw new InputException(
                $"{fileName}: DHIS2's analytics must have a header called value, and a cell for each header in each row");
        }

        // Its ids mean nothing to a reader, so a unit goes by its name. Only namesakes keep their ids.
        var namesakes = rows.Select(row => row.ElementAtOrDefault(ids.IndexOf("ou"))).OfType<string>().Distinct()
            .GroupBy(id => names.GetValueOrDefault(id, id)).Where(same => same.Count() > 1).SelectMany(same => same).ToHashSet();
        var observations = new Observations(fileName, "DHIS2 analytics");
        var dimensions = ids.Index().Where(one => Get(headers[one.Index], "meta") is { ValueKind: JsonValueKind.True }).ToList();

        // A dimension that the query only filtered by has no column.
        var filters = Headings.Keys.Except(ids).Select(id => (Id: id, Items: Elements(Get(Get(metadata, "dimensions"), id))))
            .Where(one => one.Items.Count == 1).Select(one => Of(one.Id, Text(one.Items[0]))).ToList();
        foreach (var row in rows)
        {
            observations.Add(dimensions.Select(one => Of(one.Item, row[one.Index])).Concat(filters), row[ids.IndexOf("value")]);
        }

        return observations.ToCube(title: "");

        Category Of(string dimension, string id) => new(
            Headings.GetValueOrDefault(dimension) ?? names.GetValueOrDefault(dimension, dimension),
            dimension == "pe" ? Period(id) : namesakes.Contains(id) ? $"{names[id]} ({id})" : names.GetValueOrDefault(id, id));
    }

    // A month is 202301, which would pass for a number.
    private static string Period(string id) => id.Length == 6 && id.All(char.IsAsciiDigit) ? $"{id[..4]}-{id[4..]}" : id;
}
