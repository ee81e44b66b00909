using Forecaster.Contracts;
using Forecaster.Files.Spellings;
using Forecaster.Files.Tables.Bounds;

namespace Forecaster.Files.Tables.Roles;

/// <summary>A column of counts, with what its headings say about every one of them.</summary>
internal sealed record CountColumn(Column Column)
{
    public int? Year { get; init; }

    public MeasurementStatus Status { get; init; }

    public Sex? Sex { get; init; }

    public string? Age { get; init; }

    /// <summary>The region, where regions run across.</summary>
    public string? Place { get; init; }

    /// <summary>Its name, where one row of the header has codes and another names.</summary>
    public string? PlaceName { get; init; }

    /// <summary>What is left of the headings, which says what is counted.</summary>
    public IReadOnlyList<string> Labels { get; init; } = [];

    public string? Indicator { get; init; }

    public double? Scale { get; init; }

    /// <summary>The column beside it that holds its marks.</summary>
    public Column? Marks { get; init; }

    public string Label => string.Join(' ', Labels);

    /// <param name="mayBePlaces">Whether nothing else gives the region, so that the headings may.</param>
    public static List<CountColumn> Of(Table table, bool mayBePlaces)
    {
        var columns = table.With(Role.Value).ToList();
        var levels = Enumerable.Range(0, columns.FirstOrDefault()?.Headings.Count ?? 0)
            .Select(level => columns.Select(column => column.Headings[level]).Where(heading => heading.Length > 0).Distinct().ToList())
            .ToList();
        var ageLevel =
            levels.FindLastIndex(level => level.Count(heading => AgeText.TryParse(heading, out var age) && age is not null) is var ages
            && ages > 1 && 2 * ages >= level.Count);
        mayBePlaces &= !table.Titles.Concat(levels.Where(level => level.Count == 1).Select(level => level[0])).Any(Headings.NamesBreakdown);
        var placeLevels =
            Enumerable.Range(0, levels.Count).Where(level => mayBePlaces && level != ageLevel && IsPlaces(levels[level])).ToList();
        var placeLevel = placeLevels.OrderBy(level => levels[level].TrueForAll(RegionColumns.IsCode)).LastOrDefault(-1);
        var nameLevel = placeLevels.FirstOrDefault(level => level != placeLevel && levels[level].Count == levels[placeLevel].Count, -1);
        var hasYearColumn = table.With(Role.Year).Any();
        return columns.ConvertAll(column =>
        {
            var next = table.Columns.ElementAtOrDefault(column.Index + 1);
            var hasMarks = columns.Count > 1 && next?.Role == Role.Status && !next.IsHeaded("status");
            var counts = new CountColumn(column) { Marks = hasMarks ? next : null };
            for (var level = 0; level < levels.Count; level++)
            {
                var heading = column.Headings[level];
                counts = heading.Length == 0 ? counts
                    : level == placeLevel && SeriesLabel.Of(heading).Kind is not (SeriesKind.NotCount or SeriesKind.Known)
                        ? counts with { Place = heading }
                    : level == nameLevel ? counts with { PlaceName = heading }
                    : level == ageLevel && AgeText.TryParse(heading, out var age) ? counts with { Age = age }
                    : counts.With(heading, hasYearColumn);
            }

            return counts;
        });
    }

    private static bool IsPlaces(List<string> headings)
    {
        var unknown =
            headings.Count(heading => YearText.OfHeading(heading) is not { Rest: "" } && SexText.Split(heading).Remainder.Length > 0
            && (SeriesLabel.Of(heading).Kind == SeriesKind.Unknown || Headings.RoleOf(heading, holdsNumbers: false) == Role.Region));
        return unknown > 1 && 2 * unknown > headings.Count && 2 * headings.Count(Headings.IsPartOfYear) < headings.Count;
    }

    private CountColumn With(string heading, bool hasYearColumn)
    {
        var year = hasYearColumn ? null : YearText.OfHeading(heading);
        var (sex, label) = SexText.Split(year?.Rest ?? heading);
        return this with
        {
            Year = year?.Year ?? Year,
            Status = StatusMarks.Gravest(
                Status, year?.Status ?? (Year is not null && heading.Length > 3 ? StatusMarks.Of(heading) : null) ?? default),
            Sex = sex ?? Sex,
            Scale = ScaleText.Of(heading) ?? Scale,
            Labels = label.Length == 0 || Labels.Contains(label) ? Labels : [.. Labels, label],
        };
    }
}
