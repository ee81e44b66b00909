using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Bounds;
using Forecaster.Files.Tables.Measurements;

namespace Forecaster.Files.Cubes;

/// <summary>One way in which a cube is divided.</summary>
/// <param name="Id">Heads the codes, as <paramref name="Label"/> heads the labels.</param>
/// <param name="Codes">Null where the categories have only labels.</param>
/// <param name="Role">What the file says it is, if it says.</param>
internal sealed record Dimension(string Id, string Label, IReadOnlyList<string>? Codes, IReadOnlyList<string> Labels, Role Role)
{
    public string? EnglishLabel { get; init; }

    /// <summary>The unit of each category, where the dimension lists what is measured.</summary>
    public IReadOnlyList<string>? Units { get; init; }
}

/// <summary>A value for each combination of categories, as JSON-stat and PC-Axis hold them.</summary>
/// <param name="Cells">Each by its place in the order in which the last dimension changes fastest.</param>
internal sealed record Cube(
    string FileName,
    string Format,
    IReadOnlyList<string> Titles,
    IReadOnlyList<Dimension> Dimensions,
    IEnumerable<(long Index, string Value, string Status)> Cells)
{
    private const int SampleRows = 1000;

    /// <summary>
    /// For a cube that lists its cells one by one: each one's categories, by its index. A dimension that it lacks has its first.
    /// </summary>
    public IReadOnlyList<int[]>? Positions { get; init; }

    /// <summary>The number of cells, or null if it is past counting.</summary>
    public static long? Size(IEnumerable<Dimension> dimensions) =>
        dimensions.Aggregate(1.0, (size, dimension) => size * dimension.Labels.Count) is < 1e15 and var size ? (long)size : null;

    /// <summary>Lays the cube out as a long table, so that it is read by the same rules and options as any other.</summary>
    public TableCounts ToCounts(ReadOptions options)
    {
        var labels = new List<(int Dimension, string Heading, IReadOnlyList<string> Cells, Role Role)>();
        foreach (var (i, dimension) in Dimensions.Index())
        {
            // A place of birth is geographical too, but is not where people are counted.
            var named = new[] { dimension.Id, dimension.Label, dimension.EnglishLabel ?? "" }
                .Select(name => Headings.RoleOf(name, holdsNumbers: false)).FirstOrDefault(found => found != Role.Unknown);
            var role = dimension.Role == Role.Unknown || (dimension.Role, named) is (Role.Region, Role.Breakdown) ? named : dimension.Role;
            role = role is Role.Value or Role.Status ? Role.Breakdown : role == Role.RegionCode ? Role.Region : role;
            if (role == Role.Unknown && !Dimensions.Any(other => other.Role == Role.Year)
                && dimension.Labels.All(label => YearText.OfCell(label) is not null))
            {
                role = Role.Year;
            }

            if (dimension.Codes is { } codes && !codes.SequenceEqual(dimension.Labels))
            {
                labels.Add((i, dimension.Id, codes, role == Role.Region ? Role.RegionCode : role));
            }

            labels.Add((i, dimension.Label, dimension.Labels, role));
            if (dimension.Units is { } units)
            {
                labels.Add((i, "unit", units, Role.Unit));
            }
        }

        var rows = Rows([.. labels.Select(label => (label.Dimension, label.Cells))]);
        var sample = rows.Take(SampleRows).Select(row => row.Copy()).ToList();
        var columns = labels.Select(label => (label.Heading, label.Role, Also: Dimensions[label.Dimension].Id))
            .Concat([("value", Role.Value, "value"), ("status", Role.Status, "status")])
            .Select((column, i) => new Column(i, column.Item1, [column.Item3, column.Item1], sample) { Role = column.Item2 });
        var table = new Table(new Sheet(FileName, Format, rows) { IsCube = true }, Titles, [.. columns], rows, sample);
        return new TableCounts([table], options, []);
    }

    private IEnumerable<Row> Rows((int Dimension, IReadOnlyList<string> Cells)[] labels)
    {
        var (row, position) = (new Row(), new int[Dimensions.Count]);
        foreach (var (index, value, status) in Cells)
        {
            var rest = index;
            for (var i = Dimensions.Count - 1; i >= 0; i--)
            {
                (rest, position[i]) = Positions is null
                    ? (rest / Dimensions[i].Labels.Count, (int)(rest % Dimensions[i].Labels.Count))
                    : (rest, Positions[(int)index].ElementAtOrDefault(i));
            }

            row.Start((int)Math.Min(index + 1, int.MaxValue));
            foreach (var (dimension, cells) in labels)
            {
                row.Add(cells[position[dimension]]);
            }

            row.Add(value, isNumber: true);
            row.Add(status);
            yield return row;
        }
    }
}
