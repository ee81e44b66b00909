using Forecaster.Core;
using Forecaster.Files.Spellings;

namespace Forecaster.Files.Cubes;

/// <param name="Label">Null where the file gives only the code.</param>
internal readonly record struct Category(string Dimension, string Code, string? Label = null);

/// <summary>Gathers values that each come with their own categories, as in SDMX and DHIS2, into a <see cref="Cube"/>.</summary>
internal sealed class Observations(string fileName, string format)
{
    private const int MostDimensions = 200;

    // They are all held in memory, at four bytes for each category of each value.
    private const long MostCategories = 50_000_000;

    private readonly OrderedDictionary<string, OrderedDictionary<string, string>> dimensions = [];
    private readonly List<int[]> positions = [];
    private readonly List<(long, string, string)> cells = [];

    public string FileName => fileName;

    /// <exception cref="InputException">The file is too large to hold.</exception>
    public void Add(IEnumerable<Category> categories, string value)
    {
        var (status, known) = ("", new List<(int Dimension, int Place)>());
        foreach (var (dimension, code, label) in categories)
        {
            if (dimension == "OBS_STATUS")
            {
                status = code;
                continue;
            }

            // The first category stands for none, since an attribute may be given for only some of the values.
            var own = dimensions.GetValueOrDefault(dimension) ?? (dimensions[dimension] = new() { [""] = "" });
            own.TryAdd(code, label ?? code);
            known.Add((dimensions.IndexOf(dimension), own.IndexOf(code)));
        }

        if (dimensions.Count > MostDimensions || (long)cells.Count * (dimensions.Count + 20) > MostCategories)
        {
            throw new InputException($"{fileName}: it is too large to read as {format}: split it, or ask for CSV");
        }

        var position = new int[dimensions.Count];
        known.ForEach(one => position[one.Dimension] = one.Place);
        positions.Add(position);
        cells.Add((cells.Count, value, status));
    }

    /// <param name="names">The dimensions' names, by their ids.</param>
    /// <exception cref="InputException">There is no value.</exception>
    public Cube ToCube(string title, IReadOnlyDictionary<string, string>? names = null) => dimensions.Count == 0
        ? throw new InputException($"{fileName}: the {format} file has no values")
        : new(
            fileName,
            format,
            title == "" ? [] : [title],
            [
                .. dimensions.Select(one => new Dimension(
                    one.Key, names?.GetValueOrDefault(one.Key) is [_, ..] name ? name : one.Key, [.. one.Value.Keys], [.. one.Value.Values],
                    Role.Unknown)),
            ],
            cells)
        {
            Positions = positions,
        };

    /// <summary>A dataset that deletes has no counts to give, and must not be read as if it had.</summary>
    public void RefuseDeletion(string? action)
    {
        if (action is "Delete" or "D")
        {
            throw new InputException($"{fileName}: it has a dataset that deletes values: send deletions as SDMX-CSV");
        }
    }
}
