using Forecaster.Core;
using Forecaster.Core.Counts;
using Forecaster.Files.Cells;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Bounds;
using Forecaster.Files.Tables.Roles;

namespace Forecaster.Files.Tables.Measurements;

/// <summary>
/// Explains why a file has two values for one series and year. Most often it has a further dimension, or names that repeat.
/// </summary>
internal static class Conflicts
{
    private const int MaxRivals = 10_000;

    /// <summary>
    /// Returns if whatever comes twice is only repeated. It reads the file again, which spares the usual reading from keeping values.
    /// </summary>
    /// <exception cref="InputException">Two values differ.</exception>
    public static void Check(Func<IEnumerable<CountCell>> read)
    {
        var (seen, again) = (new CellSet(), new CellSet());
        var repeated = new HashSet<string>();
        foreach (var one in read().Where(one => !one.IsMissing && !seen.Add(seen.KeyOf(one))))
        {
            again.Add(seen.KeyOf(one));
            repeated.Add(one.Region.Region);
        }

        // Where most of the places come twice, the second lot is the other sex or another year, and no set of namesakes.
        var mayBeNamesakes = repeated.Count < 2 || 2 * repeated.Count <= seen.Regions;
        var first = new Dictionary<(int, int, int), (double?, double?, int, int)>();
        foreach (var one in read().Where(one => !one.IsMissing))
        {
            var key = seen.KeyOf(one);
            if (again.Contains(key) && Content(one) is var content && !first.TryAdd(key, content) && first[key] != content)
            {
                var rivals = read().Where(other => !other.IsMissing && seen.KeyOf(other) == key).Take(MaxRivals);
                throw Explain([.. rivals.Select(rival => rival with { Row = rival.Row.Copy() })], mayBeNamesakes);
            }
        }
    }

    // The married and the single may happen to be equally many.
    private static (double?, double?, int, int) Content(CountCell one) => (
        one.Value,
        one.StandardError,
        (int)one.Status,
        one.Layout.Table.Columns.Where(column => column.HoldsText && column.Role is Role.Unknown or Role.Breakdown)
            .Aggregate(0, (hash, column) => HashCode.Combine(hash, string.GetHashCode(one.Row[column.Index], StringComparison.Ordinal))));

    private static InputException Explain(List<CountCell> rivals, bool mayBeNamesakes)
    {
        var (first, layout, sheet) = (rivals[0], rivals[0].Layout, rivals[0].Layout.Table.Sheet);
        var second = rivals.First(rival => Content(rival) != Content(first));
        var m = first.ToMeasurement();
        var series = string.Join(
            ", ", new[] { UserText.Quote(m.Region), m.Indicator, m.Sex?.ToWord(), m.Age, $"{m.Year}" }.OfType<string>());
        var otherPlace = second.Layout == layout
            ? sheet.Position(second.Row.Line, second.Column)
            : second.Layout.Table.Sheet.Place(second.Row.Line, second.Column);
        var place = sheet.Place(first.Row.Line, first.Column);
        var cause = $"{series} has more than one value: {Value(first)} here and {Value(second)} at {otherPlace}";
        if (second.Layout != layout)
        {
            return new InputException($"{place}: {cause}. Give only one of the two with --sheet");
        }

        Suggestion[] numbered = layout.HasRegionsInOrder && mayBeNamesakes
            ? [Suggestion.Switch("--number-repeats").WithRemark("if they are two places; the second becomes '… (2)'")]
            : [];
        if (second.Row.Line == first.Row.Line)
        {
            var picks = new[] { first, second }.Select(
                one => Suggestion.Option("--column", sheet.ColumnName(one.Column)).WithRemark("and so on, for each column to read"));
            return Question.Ask(place, cause, layout.Places.Count > 0 ? [.. numbered, .. picks] : picks);
        }

        var dimensions = Dimensions(layout, rivals.ConvertAll(rival => rival.Row));
        if (dimensions.Find(column => column.Role is Role.Region or Role.RegionCode) is { } larger && layout.Regions is { } regions
            && !layout.Table.IsFormal)
        {
            return Question.Ask(
                place,
                $"{cause}. The name repeats, and {UserText.Quote(larger.Name)} tells the places apart",
                RegionsIn(regions.Keys.Append(larger)),
                Suggestion.Option("--where", $"{larger.Name}={first.Row.Text(larger.Index)}"));
        }

        if (dimensions.Count > 0)
        {
            return FurtherDimensions(layout, dimensions, place, cause);
        }

        if (layout.Year is { } year && !first.Row[year.Index].SequenceEqual(second.Row[year.Index]))
        {
            var date = Suggestion.Option("--where", $"{year.Name}={first.Row.Text(year.Index)}");
            return Question.Ask(place, $"{cause}. The file has several dates in a year", date.WithRemark("and so on, for each year"));
        }

        var without = Suggestion.Numbers("--rows", $"1-{second.Row.Line - 1},{second.Row.Line + 1}-").WithRemark("leaves out the second");
        return sheet.IsCube
            ? new InputException($"{place}: {cause}. Two of its categories have the same label, and no codes")
            : Question.Ask(place, $"{cause}. Mend the file if it has a slip", [.. numbered, without]);

        static string Value(CountCell one) => one.Value is { } value ? UserText.Number(value) : "none";
    }

    private static Suggestion RegionsIn(IEnumerable<Column> columns) =>
        Suggestion.Together(columns.Select(column => Suggestion.Option("--region-column", column.Name)));

    // The fewest columns that tell the rows apart. Words come before codes, and a row's own id tells nothing.
    private static List<Column> Dimensions(Layout layout, List<Row> rows)
    {
        var dimensions = new List<Column>();
        int Distinct(IEnumerable<Column> columns) =>
            rows.DistinctBy(row => string.Join('\0', columns.Select(column => row.Text(column.Index)))).Count();
        foreach (var column in layout.Unused.Where(column => column.Role != Role.Remark).OrderBy(column =>
            (!column.HoldsText,
                column.Role == Role.Region ? -1 : layout.Survey[column].Count,
                -layout.Survey[column].All.Take(20).Sum(label => label.Length))))
        {
            if (Distinct([.. dimensions, column]) > Distinct(dimensions))
            {
                dimensions.Add(column);
            }
        }

        return dimensions;
    }

    private static InputException FurtherDimensions(Layout layout, List<Column> dimensions, string place, string cause)
    {
        List<string> Labels(Column column) => [.. layout.Survey[column].Kept];
        Suggestion Where(Column column, string label) => Suggestion.Option("--where", $"{column.Name}={label}");

        // Categories are added up unless one is their total. Units and variants are alternatives, whose sum would mean nothing.
        Suggestion Whole(Column column) =>
            Labels(column).Where(SeriesLabel.IsTotal).MinBy(label => label.Length) is { } total ? Where(column, total)
            : Labels(column).Contains("") ? Where(column, "")
            : column.Role is Role.Unit or Role.Series or Role.Region or Role.RegionCode || column.IsHeaded("variant")
                || column.IsHeaded("scenario") || (layout.IsOfPeople && Headings.AreTimes(Labels(column)))
                ? Where(column, Labels(column).OrderBy(label => SeriesLabel.Of(label).Kind == SeriesKind.NotCount).First())
            : Suggestion.Option("--sum", column.Name);

        var settled = Suggestion.Together(dimensions.Select(Whole));
        var groups = new[] { layout.Age, layout.Sex }.OfType<Column>().Where(column => Labels(column).Count > 1).ToList();
        var (total, kept) = (Suggestion.Together(groups.Select(Whole)), Question.List(groups.Select(column => column.Name)));
        List<Suggestion> choices = groups.Count == 0
            ? [settled]
            : [Suggestion.Together(settled, total).WithRemark("one count for each region and year"), settled.WithRemark($"keeps {kept}")];
        if (dimensions is [var only])
        {
            choices.AddRange(Labels(only).Take(4).Select(label => Where(only, label))
                .Where(choice => !choice.Options.SequenceEqual(settled.Options)));
            if ((only.Role == Role.Unknown && !layout.Table.IsFormal) || only.Name == Sections.Name)
            {
                // Kabupaten Bogor and Kota Bogor, under their headings, are not to be added up.
                var asPlaces = RegionsIn((layout.Regions?.Keys ?? []).Append(only)).WithRemark("if these are places");
                choices.Insert(only.Mostly(RowKinds.IsHeading) ? 0 : choices.Count, asPlaces);
            }
        }

        var named = dimensions.Select(column => $"{UserText.Quote(column.Name)} ({Question.List(Labels(column))})");
        return Question.Ask(place, $"{cause}. The rows are further divided by {string.Join(" and ", named)}", choices);
    }
}
