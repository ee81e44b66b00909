using System.Text.Json;
using Forecaster.Contracts;

namespace Forecaster.Service.Tests.Review;

/// <summary>Seeded submissions for a few regions, with every kind of mistake. All the regions' codes start with the seed.</summary>
internal sealed class RandomOffice(int seed)
{
    private static readonly string[] Children = ["a", "b", "c", "d", "e", "f"];
    private static readonly string[] Models = ["auto", "logistic-linear", "logistic-parabolic"];
    private static readonly double[] Factors = [1, 1, 1, 1, 1.01, 1.6, 10, 0.001];

    private static readonly MeasurementStatus[] Statuses =
        [default, default, default, default, MeasurementStatus.Provisional, MeasurementStatus.Break, MeasurementStatus.Withdrawn];

    public Random Random { get; } = new(seed);

    /// <summary>What the forecasts say, without their ids, times and versions.</summary>
    public static List<string> Content(IEnumerable<ForecastPublished> forecasts) =>
    [
        .. forecasts.Select(one => JsonSerializer.Serialize(
            one with { EventId = default, RunId = default, Version = 0, PublishedAt = default })).Order(StringComparer.Ordinal),
    ];

    /// <summary>Counts alone, each lot with a date of its own, so that the order in which they come has no say.</summary>
    public Submission Dated(int number) => SomeCounts() with { ReportedAt = DateTimeOffset.UnixEpoch.AddDays(number) };

    public Submission Family() =>
        new() { Regions = [.. Children.Select(child => new RegionDescription(Code(child)) { Parent = Code("p") })] };

    /// <summary>Counts, names, parents, ends and models, with or without a source, an id and a date.</summary>
    public Submission Any(int number) => SomeCounts() with
    {
        Id = Random.Next(2) == 0 ? $"{seed}-{number}" : null,
        Source = Pick(null, "one", "one", "other"),
        ReportedAt = Pick<DateTimeOffset?>(null, null, DateTimeOffset.UnixEpoch.AddDays(Random.Next(4)), new DateTime(2062, 1, 1)),
        Regions =
        [
            .. Children.Where(_ => Random.Next(3) == 0).Select(child => new RegionDescription(Code(child))
            {
                Name = Pick(null, "Alpha", "Beta", ""),
                Parent = Pick(null, Code("p"), Code("p"), Code("q"), ""),
                EndedIn = child is "a" or "b" && Random.Next(3) == 0 ? Pick(2016, 2016, 2019, 2022) : null,
            }).Select(region => region with
            {
                Successors = region.EndedIn is null ? null : Pick<string[]>([Code("c")], [Code("new")], [region.Region, Code("new")], []),
            }),
        ],
        Models = Random.Next(4) == 0 ? [new(Code(Pick(Children)), null, Pick(Models)) { Horizon = Pick<int?>(null, 7) }] : [],
        Assumptions = Random.Next(8) == 0 ? [new(Code(Pick("a", "b", "new")), "population", 2024, 10_800)] : null,
    };

    private Submission SomeCounts() => Random.Next(3) == 0 ? WholeFile() : Counts();

    /// <summary>Two years of all the children, of which the later is true, repeated, halved or shifted.</summary>
    private Submission WholeFile()
    {
        var (year, fault) = (Random.Next(2016, 2021), Random.Next(4));
        var counts = Children.Index().SelectMany(child => new Measurement[]
        {
            new(Code(child.Item), "population", year - 1, People(child.Item, year - 1)),
            new(Code(child.Item), "population", year, fault switch
            {
                0 => People(child.Item, year),
                1 => People(child.Item, year - 1),
                2 => People(child.Item, year) / 2,
                _ => People(Children[(child.Index + 1) % Children.Length], year),
            }),
        });
        return new Submission { Measurements = [.. counts] };
    }

    private static double People(string region, int year) => region switch
    {
        "p" => Children.Sum(child => People(child, year)),
        _ => (region switch { "c" => 4, "d" => 2, "e" => 7, "f" => 3, _ => 1 }) * (10_000 + (50 * (year - 2012))),
    };

    private Submission Counts()
    {
        var (factor, status, isConfirmed) = (Pick(Factors), Pick(Statuses), Random.Next(8) == 0);
        var (first, indicator) = (Pick(2012, Random.Next(2012, 2020)), Pick("population", "population", "population", "cases"));
        var counts =
            from region in new[] { Pick(Children), Pick(["p", "new", .. Children]) }.Distinct()
            from year in Enumerable.Range(first, Random.Next(1, 2021 - first))
            let value = People(region, year) * factor
            select new Measurement(Code(region), indicator, year, status == MeasurementStatus.Withdrawn ? null : value)
            {
                Status = status,
                Confirmed = isConfirmed,
            };
        return new Submission { Measurements = [.. counts] };
    }

    private string Code(string region) => $"{seed}-{region}";

    private T Pick<T>(params T[] choices) => choices[Random.Next(choices.Length)];
}
