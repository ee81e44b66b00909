using System.Xml.Linq;
using Forecaster.Contracts;
using Forecaster.Core.Counts;
using Forecaster.Core.Demography;
using Forecaster.Core.Editions;
using static Forecaster.Files.Charts.Svg;

namespace Forecaster.Files.Charts;

/// <summary>Draws the people by sex and age as SVG: bars for the last year, and an outline for the first.</summary>
internal static class Pyramid
{
    private const int Width = 760, Top = 34, Row = 17, Gap = 28, Margin = 28, BandYears = 5, Oldest = 100;

    public static XElement Draw(EditionAges ages)
    {
        var people = new AgeBands(ages.Totals, ages.Groups);
        var open = Math.Min(people.Starts(Sex.Female)[^1] / BandYears * BandYears, Oldest);
        var bands = Enumerable.Range(0, (open / BandYears) + 1).Reverse()
            .Select(i => new AgeGroup(i * BandYears, i * BandYears == open ? null : ((i + 1) * BandYears) - 1)).ToList();
        var sides = new[] { Sex.Male, Sex.Female }.ToDictionary(sex => sex, sex => bands.ConvertAll(band => people.Band(band, sex).Points));
        var most = sides.Values.SelectMany(side => side).Max(points => Math.Max(points[0].Value, points[^1].Value));
        var (axis, bottom) = (Axis.Over(0, most, steps: 4, 0, (Width / 2) - Gap - Margin).Rounded(), Top + (Row * bands.Count));
        var (first, last) = (ages.Totals[0].Year, ages.Totals[^1].Year);
        return Picture(Width, bottom + 52, $"The people by sex and age in {first} and {last}",
        [
            .. bands.Select((band, i) => Label(Width / 2, Top + (Row * i) + 13, band.ToString(), "middle")),
            .. Side(Sex.Male, direction: -1, "Men and boys"),
            .. Side(Sex.Female, direction: 1, "Women and girls"),
            Element("rect", [("x", Margin), ("y", bottom + 32), ("width", 18), ("height", 12), ("fill", "none"), ("stroke", Ink)]),
            Label(Margin + 24, bottom + 42, $"{first}"),
            Element("rect", [("x", Margin + 80), ("y", bottom + 32), ("width", 18), ("height", 12), ("fill", Inner)]),
            Label(Margin + 104, bottom + 42, $"{last}"),
        ]);

        IEnumerable<XElement> Side(Sex sex, int direction, string heading)
        {
            double X(double value) => (Width / 2) + (direction * (Gap + axis.At(value)));

            XElement Bar(long value, int row, params (string, object)[] paint) => Element(
                "rect",
                [("x", Math.Min(X(0), X(value))), ("y", Top + (Row * row) + 1), ("width", axis.At(value)), ("height", Row - 2), .. paint]);

            return
            [
                Label(X(0), Top - 12, heading, direction < 0 ? "end" : "start"),
                .. axis.Ticks.Select(tick => Rule(X(tick), Top, X(tick), bottom + 4)),
                .. axis.Ticks.Select(tick => Label(X(tick), bottom + 18, Number(tick), "middle")),
                .. sides[sex].Select((points, row) => Bar(points[^1].Value, row, ("fill", Inner))),
                .. sides[sex].Select((points, row) => Bar(points[0].Value, row, ("fill", "none"), ("stroke", Ink))),
            ];
        }
    }
}
