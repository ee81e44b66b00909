using Forecaster.Contracts;
using static Forecaster.Core.Tests.Projection.Province;

namespace Forecaster.Core.Tests.Projection;

/// <summary>Three levels of regions, in which the features of a projection meet at random.</summary>
public class RandomProjectionTests
{
    private static readonly string[] Regions = ["a0", "a1", "a2", "b0", "b1", "a", "b", "top"];

    public static TheoryData<int> Seeds { get; } = [.. Enumerable.Range(0, 30)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void CellsAndComponents_AddUpAtEveryDepth_UnderAnyAcceptedAssumptions(int seed)
    {
        var random = new Random(seed);
        var sent = Country(random);
        var plain = sent.ByRegion();
        AssertAddsUp(sent.Forecasts());
        var accepted = new Dictionary<(string, string, int, Sex?, string?), Assumption>();
        for (var i = 0; i < 5; i++)
        {
            var some = Assumptions(random, plain[Regions[random.Next(Regions.Length)]]);
            if (sent.TryAssume(some).Receipt.Rejected is [])
            {
                Array.ForEach(some, one => accepted[(one.Region, one.Indicator, one.Year, one.Sex, one.Age)] = one);
            }
        }

        var all = sent.Forecasts();

        AssertAddsUp(all);
        var people = all.Where(one => one.Indicator == People).ToDictionary(one => one.Region);
        Assert.All(all.Where(one => one.Indicator == "births"), births => Assert.All(
            births.Points, point => Assert.Equal(people[births.Region].In(point.Year).Change!.Births, point.Value)));
        Assert.All(accepted.Values.Where(one => one.Value is not null), one => Assert.True(
            Math.Abs(Published(people[one.Region], one) - one.Value!.Value) < 0.051
            || people[one.Region].Warnings.Any(warning => warning.Message.Contains("cannot be met")),
            $"{one} is {Published(people[one.Region], one)}"));
    }

    private static double Published(ForecastPublished forecast, Assumption assumed) => assumed.Indicator switch
    {
        Fertility => forecast.In(assumed.Year).Demography!.TotalFertilityRate,
        Life => forecast.In(assumed.Year).Demography!.LifeExpectancy,
        Migration => forecast.In(assumed.Year).Change!.NetMigration,
        _ when assumed.Age is null => forecast.In(assumed.Year).Value,
        _ => forecast.Groups!.Single(one => (one.Sex, one.Age) == (assumed.Sex, assumed.Age))
            .Points[assumed.Year - forecast.Origin - 1].Value,
    };

    private static Sent Country(Random random)
    {
        var (counts, hasEvents) = (new List<Measurement>(), random.Next(2) == 0);
        foreach (var province in "ab")
        {
            // A counted province adds up only with districts that have its years and groups.
            var isCounted = random.Next(2) == 0;
            var own = Regions.Where(region => region.Length == 2 && region[0] == province).SelectMany(region => District(
                region, Math.Pow(10, 1.5 + (3.5 * random.NextDouble())), 0.6 + random.NextDouble(), 0.02 * (random.NextDouble() - 0.5),
                width: isCounted || random.Next(3) > 0 ? 5 : 1, years: isCounted || region[1] == '0'
                    || random.Next(3) > 0 ? 3 : 2)).ToList();
            own.AddRange(own.Where(count => hasEvents).GroupBy(count => (count.Region, count.Year))
                .Select(year => new Measurement(
                    year.Key.Region, "births", year.Key.Year, Math.Round(0.012 * year.Sum(one => one.Value!.Value)))).ToList());
            counts.AddRange(isCounted ? [.. own, .. Sum(own, $"{province}")] : own);
        }

        // A tenfold slip in one district's last table, which is held.
        var hasSlip = random.Next(4) == 0 && !counts.Exists(count => count.Region == "b");
        counts = counts.ConvertAll(
            one => hasSlip && one is { Region: "b0", Year: Origin, Indicator: People } ? one with { Value = 10 * one.Value } : one);
        return UnderCohort(new Sent { Horizon = 8 }, counts).Under("a", "a0", "a1", "a2").Under("b", "b0", "b1").Under("top", "a", "b")
            .Send(new Submission
            {
                Models = [Cohort(
                "a1", random.Next(3) switch { 0 => "migration=0.01", 1 => "fertilityTrend=0.02", _ => "" })]
            });
    }

    private static Assumption[] Assumptions(Random random, ForecastPublished plain)
    {
        var (region, year, factor) = (plain.Region, Origin + 1 + random.Next(6), 0.9 + (0.2 * random.NextDouble()));
        Assumption[] made = random.Next(7) switch
        {
            0 => [new(region, Fertility, year, Math.Round(2 * factor, 2))],
            1 => [new(region, Life, year, Math.Round(78 * factor, 1))],
            2 => [new(region, Migration, year, Math.Round((factor - 1) * 0.1 * plain.In(year).Value))],
            3 => [new(region, People, year, Math.Round(factor * plain.In(year).Value))],
            4 => [new(region, random.Next(2) == 0 ? People : Fertility, year, null) { Factor = factor }],
            5 => plain.AsTable(year, _ => factor + (0.05 * random.NextDouble())),
            _ => plain.AsTable(year, _ => factor)[..3],
        };
        return [.. made.Select(one => one with { Confirmed = true })];
    }
}
